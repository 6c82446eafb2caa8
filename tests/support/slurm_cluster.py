"""A real Slurm of one node on loopback, with its own config, key and folders."""

import contextlib
import getpass
import os
import socket
import subprocess
import tempfile
import time
from pathlib import Path

CONFIG = """
ClusterName=sketchlab
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthType=auth/munge
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=node NodeHostname={host} NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=node Default=YES State=UP
PartitionName=hidden Nodes=node Hidden=YES State=UP
"""


def wait_until(condition, what, seconds=240):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Cluster:
    def __init__(self, folder):
        kept = {key: value for key, value in os.environ.items()
                if not key.startswith(("SLURM", "SBATCH", "SQUEUE", "SCANCEL"))}
        self.environment = {**kept, "SLURM_CONF": str(folder / "slurm.conf"),
                            "PATH": os.environ["PATH"] + ":/usr/sbin"}

    def call(self, *words):
        return subprocess.run(words, env=self.environment, capture_output=True, text=True).stdout

    def wait_until_idle(self):
        wait_until(lambda: not self.call("squeue", "--all", "--noheader"), "the queue to empty")


@contextlib.contextmanager
def running_cluster():
    # A short path, as the socket's is limited.
    with tempfile.TemporaryDirectory(dir="/tmp") as name, contextlib.ExitStack() as stack:
        folder = Path(name)
        folder.chmod(0o755)
        cluster = Cluster(folder)
        (folder / "slurm.conf").write_text(CONFIG.format(
            folder=folder, host=socket.gethostname().split(".")[0], user=getpass.getuser(),
            ports=[free_port(), free_port()]))
        (folder / "key").write_bytes(os.urandom(128))
        (folder / "key").chmod(0o600)

        def start(*words):
            daemon = subprocess.Popen(words, env=cluster.environment, stdin=subprocess.DEVNULL)
            stack.callback(daemon.wait)
            stack.callback(daemon.terminate)

        start("munged", "--foreground", f"--key-file={folder}/key",
              f"--pid-file={folder}/munge.pid", f"--socket={folder}/munge.socket",
              f"--seed-file={folder}/munge.seed")
        wait_until((folder / "munge.socket").exists, "munged", 20)
        start("slurmctld", "-D")
        start("slurmd", "-D", "-N", "node")
        wait_until(lambda: cluster.call("sinfo", "-hp", "all", "--format=%t") == "idle\n",
                   "Slurm", 60)
        stack.callback(cluster.call, "scancel", "--me")
        yield cluster
