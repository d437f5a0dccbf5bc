#!/usr/bin/env bash
# with-slurm.sh COMMAND...: runs a command against a private one-node Slurm cluster on loopback.
# Needs Debian's slurmctld, slurmd, slurm-client and munge, but neither systemd nor cgroups.
set -euo pipefail
PATH=$PATH:/usr/sbin

# The daemons listen on whatever the host's name resolves to.
host=$(hostname -s)
address=$(getent ahostsv4 "$(hostname)" | awk 'NR == 1 { print $1 }' || true)
if [[ $address != 127.* ]]; then
  if [[ $host != localhost ]] && unshare --uts true 2>/dev/null; then
    exec unshare --uts sh -c 'hostname localhost && exec bash "$@"' sh "$0" "$@"
  fi
  echo "with-slurm.sh: the name $host must resolve to a loopback address, or run this as root" >&2
  exit 1
fi

home=$(mktemp -d)
daemons=()
stop() {
  # Newest first: each needs the ones before it in order to shut down.
  for ((i = ${#daemons[@]} - 1; i >= 0; i--)); do
    kill "${daemons[i]}" 2>/dev/null && wait "${daemons[i]}" || true
  done
  rm -rf "$home"
}
trap stop EXIT

start() {
  "$@" >>"$home/daemons.log" 2>&1 &
  daemons+=($!)
}

await() {
  for _ in {1..300}; do
    "$@" && return
    sleep 0.2
  done
  cat "$home/daemons.log" >&2
  exit 1
}

is_idle() { [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]; }

read -r controller_port node_port < <(node -e '
  const open = () => net.createServer().listen(0, process.argv[1]);
  const servers = [open(), open()];
  Promise.all(servers.map((server) => events.once(server, "listening"))).then(() => {
    console.log(servers.map((server) => server.address().port).join(" "));
    process.exit();
  });' "$address")

# The arrays are small, so that a few runs reach the limit.
export SLURM_CONF=$home/slurm.conf
mkdir "$home/state" "$home/spool"
cat >"$SLURM_CONF" <<CONF
ClusterName=latchwork
SlurmctldHost=$host($address)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$home/munge.socket,cred_expire=5
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MaxArraySize=4
NodeName=$host NodeAddr=$address CPUs=4 RealMemory=16000
PartitionName=main Nodes=ALL Default=YES State=UP
CONF

(umask 077 && head -c 128 /dev/urandom >"$home/munge.key")
chmod 755 "$home"
start munged --foreground --key-file="$home/munge.key" --socket="$home/munge.socket" \
  --pid-file="$home/munged.pid" --seed-file="$home/munged.seed"
await test -S "$home/munge.socket"
start slurmctld -D
start slurmd -D -N "$host"
await is_idle

status=0
"$@" || status=$?
scancel --quiet --partition=main
exit $status
