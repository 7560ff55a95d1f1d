from django.core.management.commands import makemessages


class Command(makemessages.Command):
    help = "For developers: bring new strings into the catalogues."
    xgettext_options = [
        *makemessages.Command.xgettext_options,
        "--keyword=Phrase",
        "--keyword=Refusal",
    ]
