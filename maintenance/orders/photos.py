"""Photos are decoded and written anew, so that nothing but their pixels is ever served."""

from io import BytesIO
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext_lazy as _
from PIL import Image, ImageOps

MOST_PHOTOS = 6
MOST_MEGABYTES = 15
_MOST_PIXELS = 25_000_000
_LONG_SIDE = 1600


class _FilesInput(forms.FileInput):
    allow_multiple_selected = True


class PhotosField(forms.Field):
    """Cleans to a list of JPEG files' contents."""

    def __init__(self) -> None:
        widget = _FilesInput({"accept": "image/jpeg,image/png,image/webp"})
        super().__init__(label=_("Photos"), required=False, widget=widget)

    def to_python(self, value: Any) -> list[bytes]:
        if len(value or ()) > MOST_PHOTOS:
            message = _("At most %(count)s photos at once. Add the others in a report.")
            raise ValidationError(message, params={"count": MOST_PHOTOS})
        return [as_jpeg(upload) for upload in value or ()]


def as_jpeg(upload: UploadedFile) -> bytes:
    """Upright, scaled down, and without the camera's notes, such as its location."""
    too_large = ValidationError(
        _("%(name)s is too large. Send a photo of at most %(size)s MB, at a lower resolution."),
        params={"name": upload.name, "size": MOST_MEGABYTES},
    )
    if (upload.size or 0) > MOST_MEGABYTES * 2**20:
        raise too_large
    try:
        with Image.open(upload, formats=["JPEG", "PNG", "WEBP"]) as image:
            # A JPEG is then decoded at a fraction of its size.
            image.draft("RGB", (_LONG_SIDE, _LONG_SIDE))
            if image.width * image.height > _MOST_PIXELS:
                raise too_large
            picture = ImageOps.exif_transpose(image).convert("RGB")
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError):
        message = _("%(name)s is not a photo. Send JPEG, PNG or WebP.")
        raise ValidationError(message, params={"name": upload.name}) from None
    picture.thumbnail((_LONG_SIDE, _LONG_SIDE))
    picture.info.clear()
    picture.save(content := BytesIO(), "JPEG", quality=85)
    return content.getvalue()
