import pytest
from django.core.management import CommandError, call_command, load_command_class


@pytest.mark.parametrize("name", ["worker", "beat"])
def test_background_commands_ask_for_a_broker(name, settings):
    settings.BROKER_URL = ""
    with pytest.raises(CommandError, match="Set RESURS_BROKER_URL"):
        call_command(name)


def test_a_shortened_flag_cannot_put_the_demo_into_the_real_site():
    parser = load_command_class("config", "serve").create_parser("resurs", "serve")
    with pytest.raises(CommandError, match="unrecognized arguments: --dem"):
        parser.parse_args(["--dem"])
