//! The job-array script under a real one-node Slurm on loopback.

use std::net::TcpListener;
use std::path::Path;

use crate::harness::*;

#[test]
#[ignore = "needs munged, slurmctld, slurmd and sbatch, and root"]
fn shards_run_by_slurm_merge_into_the_single_ledger() {
    let folder = Folder::new();
    let here = folder.path("").display().to_string();
    let listeners = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
    let [control_port, node_port] = listeners.map(|listener| listener.local_addr().unwrap().port());
    let host = folder.shell("hostname -s").exits(0).out.trim().to_owned();
    folder.write(
        "slurm.conf",
        format!(
            "ClusterName=test\nSlurmctldHost={host}(127.0.0.1)\nSlurmctldPort={control_port}\nSlurmdPort={node_port}\n\
             CommunicationParameters=NoCtldInAddrAny,NoInAddrAny\nAuthInfo=socket={here}munge.socket\n\
             ProctrackType=proctrack/linuxproc\nTaskPlugin=task/none\nMpiDefault=none\nSlurmUser=root\n\
             StateSaveLocation={here}state\nSlurmdSpoolDir={here}spool\nSlurmctldPidFile={here}control.pid\nSlurmdPidFile={here}node.pid\n\
             SlurmdParameters=config_overrides\nSelectType=select/cons_tres\nSelectTypeParameters=CR_CPU\n\
             NodeName={host} NodeAddr=127.0.0.1 CPUs=2\nPartitionName=all Nodes=ALL Default=YES State=UP\n"
        ),
    );
    let script = format!(
        "set -e
        export SLURM_CONF=$PWD/slurm.conf PATH='{binaries}':/usr/sbin:$PATH
        trap 'kill $daemons; wait' EXIT
        mkdir state spool; mungekey --create --keyfile munge.key
        munged -F -f --socket $PWD/munge.socket --key-file munge.key --pid-file munge.pid --seed-file munge.seed >&2 & daemons=$!
        timeout 20 sh -c 'until [ -S munge.socket ]; do sleep 0.1; done'
        slurmctld -D >&2 & daemons=\"$daemons $!\"
        slurmd -D >&2 & daemons=\"$daemons $!\"
        timeout 60 sh -c 'until sinfo -h -o %t | grep -q idle; do sleep 0.5; done'
        timeout 180 sbatch --array=1-4 --wait '{repository}/scripts/census.sbatch' 10000 4",
        binaries = Path::new(BINARY).parent().unwrap().display(),
        repository = env!("CARGO_MANIFEST_DIR"),
    );
    folder.shell(&script).exits(0);
    folder.shell("$C5CERT census --merge shard-*-of-4.tsv --ledger merged").exits(0).says("1510 admissible triples");
    folder.ok("census --below 10000 --ledger single");
    assert!(folder.bytes("merged") == folder.bytes("single"));
}
