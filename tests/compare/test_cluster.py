"""Comparisons on a real scheduler and two worker processes, on loopback."""

import os
import signal
import socket

import pytest
from distributed import Client, LocalCluster

from fzn_sched.compare import cluster


@pytest.fixture(scope="module")
def address(mock, tmp_path_factory):
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path_factory.mktemp("dask"))}
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, scheduler_kwargs=scheduler, **options) as started:
        yield started.scheduler_address


def test_workers_get_their_files_from_the_client(bench, address, monkeypatch):
    (bench.folder / "models").mkdir()
    (bench.folder / "models/outer.mzn").write_text('include "../model.mzn";')
    pack = cluster._pack

    def pack_and_delete(instance):
        contents = pack(instance)
        for path in (*instance.files, *instance.includes):
            path.unlink()
        return contents

    monkeypatch.setattr(cluster, "_pack", pack_and_delete)
    assert (
        bench.run("gecode -G std", "mock --do 9,crash", files="models/outer.mzn five.dzn", more=["--dask", address])
        == 0
    )
    assert sorted(bench.column("solver", "status", "objective", "check")) == [
        ("gecode -G std", "optimal", "5", "ok"),
        ("mock --do 9,crash", "error", "9", "ok"),
    ]


def test_an_interrupt_ends_the_solvers_on_the_workers(bench, mock, address):
    solvers = ["mock --do 9,hang", "mock --do 8,hang"]
    process = bench.start(*solvers, limit=100, more=["--dask", address])
    bench.wait_for(lambda: len(mock.pids()) == 2)
    os.killpg(process.pid, signal.SIGINT)
    errors = process.communicate(timeout=30)[1]
    assert (process.returncode, "Traceback" in errors) == (130, False)
    bench.wait_for(lambda: not mock.running())
    assert bench.rows() == []
    with Client(address) as client:
        assert len(client.nthreads()) == 2


def test_a_solver_that_a_worker_lacks_is_refused(bench, address, capsys):
    assert bench.run("nonesuch", more=["--dask", address]) == 2
    assert "worker tcp://127.0.0.1" in capsys.readouterr().err
    assert not (bench.folder / "out").exists()


def test_an_address_with_no_scheduler_is_refused(bench, monkeypatch, capsys):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        assert bench.run("gecode", more=["--dask", f"tcp://127.0.0.1:{held.getsockname()[1]}"]) == 2
    assert "cannot reach a Dask scheduler" in capsys.readouterr().err
