import subprocess
import sys

import pytest


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


class Cluster:
    """Two Dask workers, each a process that can be killed."""

    def __init__(self, scheduler, folder):
        self.scheduler = scheduler
        self.address = scheduler.scheduler_address
        self.folder = folder
        self.workers = [self.start_worker(), self.start_worker()]
        scheduler.wait_for_workers(2, timeout=120)

    def start_worker(self):
        command = [sys.executable, "-m", "distributed.cli.dask_worker", self.address]
        options = "--host 127.0.0.1 --dashboard-address 127.0.0.1:0 --nthreads 1 --no-nanny"
        return subprocess.Popen(
            command + options.split(), cwd=self.folder, stderr=subprocess.DEVNULL
        )

    def replace_worker(self, number):
        self.workers[number] = self.start_worker()


@pytest.fixture(scope="session")
def cluster(tmp_path_factory):
    from distributed import LocalCluster

    folder = tmp_path_factory.mktemp("dask")
    with LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0") as scheduler:
        running = Cluster(scheduler, folder)
        yield running
        for worker in running.workers:
            worker.kill()
            worker.wait()
