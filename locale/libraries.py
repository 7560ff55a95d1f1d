"""Messages of Django and its REST framework whose own Ukrainian is missing or wrong.

Listing one here brings it into our catalogue, which takes precedence.
"""

from django.utils.translation import gettext_noop

gettext_noop("email address")
gettext_noop("Enter a valid email address.")
gettext_noop("Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only.")
gettext_noop(
    "Please enter a correct %(username)s and password. Note that both fields may be case-sensitive."
)
gettext_noop("This field cannot be null.")
gettext_noop("Select a valid choice. %(value)s is not one of the available choices.")
gettext_noop("Select a valid choice. That choice is not one of the available choices.")
gettext_noop("%(model_name)s with this %(field_label)s already exists.")
gettext_noop("%(model_name)s with this %(field_labels)s already exists.")
gettext_noop("%(model)s instance with %(field)s %(value)r is not a valid choice.")
gettext_noop("“%(pk)s” is not a valid value.")
gettext_noop("“%(value)s” value must be a float.")
gettext_noop("“%(value)s” value must be an integer.")

gettext_noop("Not a valid string.")
gettext_noop("Must be a valid boolean.")
gettext_noop("Datetime value out of range.")
gettext_noop("Ensure this field has at least {min_length} elements.")
gettext_noop("Ensure this field has no more than {max_length} elements.")
