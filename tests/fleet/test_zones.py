import pytest
from django.core.management.base import CommandError

from fleet.zones import zones_like


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("Toronto", ["America/Toronto"]),
        ("Canada/Toronto", ["America/Toronto"]),
        ("new york, USA", ["America/New_York"]),
        ("Europe/Vilnus", ["Europe/Vilnius"]),
        ("GMT+3", []),
        ("Atlantis City", []),
    ],
)
def test_a_city_finds_its_zone(typed, offered):
    assert zones_like(typed) == offered


def test_the_command_and_the_page_offer_it_and_store_nothing(depot, command, client_as):
    with pytest.raises(CommandError, match=r"Did you mean America/Toronto\?"):
        command("configure", "time_zone=Toronto")
    assert "Did you mean Europe/Riga?" in client_as("planner").post("/settings/", {"time_zone": "riga"}).text
    assert "time_zone=UTC" in command("configure")
    assert "time_zone=America/New_York" in command("configure", "time_zone=america/new york")
