"""A cluster that cannot do the work stops a sweep with the cause and the counts. All of it is on loopback."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

from spectro_ref.cases.cluster import BrokenCluster
from spectro_ref.verification import Effort, Status, executor_for, ordered_map, sweep_random

distributed = pytest.importorskip("distributed")
pytestmark = [pytest.mark.slow, pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")]

NO_Z3 = Effort(z3_size=0)
LOOPBACK = "host='127.0.0.1', dashboard=False, dashboard_address='127.0.0.1:0'"
NODE = """
import asyncio, sys
from distributed import Scheduler, Worker
{prelude}
async def main():
    async with {node} as node:
        print(node.address, flush=True)
        await node.finished()
asyncio.run(main())
"""
WITHOUT_THE_PACKAGE = "sys.modules['spectro_ref'] = None"


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Starts a scheduler, or a worker for one, and gives its process and address."""
    monkeypatch.setattr("spectro_ref.cases.cluster.WORKERLESS_SECONDS", 1)
    environment = os.environ | {
        "DASK_TEMPORARY_DIRECTORY": str(tmp_path),
        "DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES": "1",
    }
    with ExitStack() as stack:

        def start(scheduler=None, prelude=""):
            node = f"Worker({scheduler!r}, nthreads=1, " if scheduler else "Scheduler(port=0, "
            command = [sys.executable, "-c", NODE.format(prelude=prelude, node=f"{node}{LOOPBACK})")]
            process = stack.enter_context(
                subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=environment)
            )
            stack.callback(process.kill)
            return process, process.stdout.readline().decode().strip()

        yield start


def stopped_sweep(address, meanwhile=lambda: None):
    with executor_for(scheduler=address) as executor:
        result = sweep_random(400, effort=NO_Z3, executor=executor, progress=lambda *_: meanwhile())
    assert result.status is Status.LIMIT
    return result


def test_no_workers(start):
    _, address = start()
    assert stopped_sweep(address).stopped == "the cluster has had no workers for 1 s"

    verify = [
        sys.executable,
        "-m",
        "spectro_ref",
        "verify",
        "--random",
        "9",
        "--json",
        "--scheduler",
        address,
    ]
    done = subprocess.run([*verify, "--timeout", "2"], capture_output=True, timeout=60, check=False)
    assert (done.returncode, json.loads(done.stdout)["systems"]) == (3, 0)
    assert b"timed out after 2 s" in done.stderr

    with (
        distributed.Client(address, set_as_default=False) as client,
        subprocess.Popen(verify, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process,
    ):
        while process.poll() is None and not client.run_on_scheduler(
            lambda dask_scheduler: len(dask_scheduler.tasks)
        ):
            time.sleep(0.1)
        process.send_signal(signal.SIGINT)
        out, err = process.communicate(timeout=60)
    assert (process.returncode, json.loads(out)["systems"]) == (3, 0)
    assert err == b"spectro: incomplete: interrupted\n"


@pytest.mark.parametrize(("lost", "cause"), [("worker", "no workers"), ("scheduler", "was lost")])
def test_a_loss_keeps_the_counts(start, lost, cause, capfd):
    scheduler, address = start()
    worker, _ = start(address)
    result = stopped_sweep(address, (worker if lost == "worker" else scheduler).kill)
    assert cause in result.stopped
    assert 0 < result.systems == result.pairs < 400
    assert "Traceback" not in capfd.readouterr().err


def test_a_task_that_kills_its_workers_is_told_from_one_that_fails(start):
    _, address = start()
    start(address), start(address)
    with executor_for(scheduler=address) as executor:
        with pytest.raises(ValueError, match="'x'"):
            list(ordered_map(int, ["1", "x"], executor))
        with pytest.raises(BrokenCluster, match="workers kept dying"):
            list(ordered_map(os._exit, [1], executor))


def test_only_the_workers_need_the_package(start):
    _, address = start(prelude=WITHOUT_THE_PACKAGE)
    worker, _ = start(address, WITHOUT_THE_PACKAGE)
    stopped = stopped_sweep(address).stopped
    assert "ModuleNotFoundError" in stopped
    assert "every worker needs the same spectro-ref" in stopped
    assert worker.poll() is None

    worker.kill()
    start(address)
    with executor_for(scheduler=address) as executor:
        assert sweep_random(3, effort=NO_Z3, executor=executor) == sweep_random(3, effort=NO_Z3)
