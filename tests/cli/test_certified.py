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
