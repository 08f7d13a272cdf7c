"""`--certify` says that it has confirmed something only if it has."""

import pytest
from click.testing import CliRunner

from spectro_ref.cli.app import spectro


@pytest.mark.parametrize("command", [["compare"], ["compare", "--weak"], ["decide", "trace"]])
def test_nothing_settled_is_not_called_certified(command):
    arguments = [*command, "a.b", "a", "--certify"]
    assert "Certified" in CliRunner().invoke(spectro, arguments).stdout
    stopped = CliRunner().invoke(spectro, [*arguments, "--timeout", "0"])
    assert (stopped.exit_code, "Certified" in stopped.stdout) == (3, False)


def test_a_certificate_never_takes_the_place_of_a_system(tmp_path):
    system = tmp_path / "spec.aut"
    system.write_text("des (0,0,1)")
    result = CliRunner().invoke(spectro, ["compare", "--certificate", str(system), "a", "b"])
    assert (result.exit_code, system.read_text()) == (2, "des (0,0,1)")
