//! What the program does when it has been started again as a helper of the sandbox.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{self, Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering};
use std::{env, fs};

use nix::errno::Errno;
use nix::sched::{CloneFlags, setns, unshare};
use rustix::net::{self, AddressFamily, RecvFlags, SendFlags, SocketType};
use rustix::process::{Pid, WaitOptions};
use rustix::thread::{self, CapabilitySet};

use super::{cannot, mounts};

/// The first argument of a helper. The second is its role.
const FLAG: &str = "--semeq-sandbox-helper";
pub(super) const HOLDER: &str = "holder";
pub(super) const LAUNCHER: &str = "launcher";
const INIT: &str = "init";

/// Whether the program has called [`init`], and so can be its own helper.
static IS_HELPER_READY: AtomicBool = AtomicBool::new(false);

/// See [`Sandbox::init`](crate::Sandbox::init).
pub fn init() {
    let mut arguments = env::args_os().skip(1);
    if arguments.next().is_none_or(|first| first != FLAG) {
        return IS_HELPER_READY.store(true, Ordering::Relaxed);
    }
    let status = match &arguments.collect::<Vec<_>>()[..] {
        [role, network, scratch] if role == HOLDER => hold(network, Path::new(scratch)),
        [role, network, holder, command @ ..] if role == LAUNCHER => {
            launch(network, Path::new(holder), command)
        }
        [role, last_id, command @ ..] if role == INIT && process::id() == 1 => {
            supervise(last_id, command)
        }
        _ => Err(io::Error::other("this flag is for semeq's own use")),
    };
    process::exit(status.unwrap_or_else(|error| {
        let _ = writeln!(io::stderr(), "{error}");
        127
    }))
}

/// The command that starts a helper.
pub(super) fn command(role: &str) -> io::Result<Command> {
    if !IS_HELPER_READY.load(Ordering::Relaxed) {
        return Err(io::Error::other("this program does not call `Sandbox::init`"));
    }
    Ok(this_program(role))
}

/// The argument that tells a helper whether the view has a network of its own.
pub(super) fn network_argument(offline: bool) -> &'static str {
    if offline { "offline" } else { "online" }
}

fn this_program(role: &str) -> Command {
    // This path works even if the program's file has been replaced since it started.
    let mut command = Command::new("/proc/self/exe");
    command.arg0("semeq-sandbox").args([FLAG, role]);
    command
}

/// Builds a view, and keeps it until standard input ends.
///
/// It writes a byte when it needs its ids mapped, reads one when they are, and writes another when
/// the view is ready.
fn hold(network: &OsStr, scratch: &Path) -> io::Result<i32> {
    let report = || io::stdout().write_all(b"\n").and_then(|()| io::stdout().flush());
    unshare(CloneFlags::CLONE_NEWUSER | CloneFlags::CLONE_NEWNS).map_err(refused("user"))?;
    report()?;
    io::stdin().read_exact(&mut [0])?;
    if network == network_argument(true) {
        unshare(CloneFlags::CLONE_NEWNET).map_err(refused("network"))?;
        start_loopback().map_err(cannot("start the loopback interface"))?;
    }
    mounts::build_view(scratch)?;
    report()?;
    io::stdin().read_to_end(&mut Vec::new())?;
    Ok(0)
}

/// Runs a command in the view of a holder, given the holder's folder in `/proc`.
fn launch(network: &OsStr, holder: &Path, command: &[OsString]) -> io::Result<i32> {
    let project = env::current_dir()?;
    let own_network = (network == network_argument(true)).then_some("net");
    for name in ["user"].into_iter().chain(own_network).chain(["mnt"]) {
        let namespace = File::open(holder.join("ns").join(name))?;
        setns(namespace, CloneFlags::empty()).map_err(cannot("enter the sandbox"))?;
    }
    env::set_current_dir(project)?;
    // Each engine's process mounts a `/proc` of its own, so it needs its own list of mounts too.
    unshare(CloneFlags::CLONE_NEWPID | CloneFlags::CLONE_NEWNS).map_err(refused("process"))?;
    // `exec` drops the right to mount, unless that is ambient.
    set_inheritable(CapabilitySet::SYS_ADMIN)?;
    thread::configure_capability_in_ambient_set(CapabilitySet::SYS_ADMIN, true)?;
    let mut init = this_program(INIT).arg(process::id().to_string()).args(command).spawn()?;
    release_pipes()?;
    Ok(exit_code(init.wait()?))
}

/// Runs a command as process 1 would: it reaps orphans until that command ends.
///
/// Ids are given out from `last_id` on. If they began at 2 each time, a claim about `os.getpid()`
/// would not be seen to vary.
fn supervise(last_id: &OsStr, command: &[OsString]) -> io::Result<i32> {
    // This sets the id for the writer's own namespace. Not every kernel has the file.
    let _ = fs::write("/proc/sys/kernel/ns_last_pid", last_id.as_encoded_bytes());
    mounts::mount_proc()?;
    set_inheritable(CapabilitySet::empty())?;
    // Root would get the right to mount back. Other users cannot drop it here, and need not.
    let _ = thread::remove_capability_from_bounding_set(CapabilitySet::SYS_ADMIN);
    let [program, arguments @ ..] = command else { return Ok(0) };
    let engine = Command::new(program).args(arguments).spawn();
    let engine = Pid::from_child(&engine.map_err(cannot(format!("run {}", program.display())))?);
    release_pipes()?;
    loop {
        if let Some((process, status)) = rustix::process::wait(WaitOptions::empty())?
            && process == engine
        {
            return Ok(exit_code(ExitStatus::from_raw(status.as_raw())));
        }
    }
}

/// Explains why a namespace was refused. The system's words for a limit are "No space left".
fn refused(kind: &str) -> impl FnOnce(Errno) -> io::Error {
    move |error| {
        let reason = match error {
            Errno::ENOSPC => "the system's limit, in /proc/sys/user, allows no more".to_owned(),
            error => io::Error::from(error).to_string(),
        };
        io::Error::other(format!("cannot make a {kind} namespace: {reason}"))
    }
}

fn set_inheritable(inheritable: CapabilitySet) -> io::Result<()> {
    let sets = thread::CapabilitySets { inheritable, ..thread::capabilities(None)? };
    Ok(thread::set_capabilities(None, sets)?)
}

/// Leaves the protocol's pipes to the engine, so that the harness sees when it closes them.
fn release_pipes() -> io::Result<()> {
    let null = fs::OpenOptions::new().read(true).write(true).open("/dev/null")?;
    rustix::stdio::dup2_stdin(&null)?;
    Ok(rustix::stdio::dup2_stdout(&null)?)
}

/// A status as a shell gives it: 128 plus the number of a signal. Process 1 cannot die of one.
fn exit_code(status: ExitStatus) -> i32 {
    status.code().unwrap_or_else(|| 128 + status.signal().unwrap_or_default())
}

/// Does what `ip link set lo up` does, with one message of rtnetlink(7).
fn start_loopback() -> io::Result<()> {
    const LENGTH: u32 = 32;
    const RTM_NEWLINK: u16 = 16;
    const NLM_F_REQUEST_AND_ACK: u16 = 1 | 4;
    const LOOPBACK_INDEX: u32 = 1;
    const IFF_UP: u32 = 1;
    let message: [&[u8]; 8] = [
        // `nlmsghdr`, which ends in a sequence number and a port.
        &LENGTH.to_ne_bytes(),
        &RTM_NEWLINK.to_ne_bytes(),
        &NLM_F_REQUEST_AND_ACK.to_ne_bytes(),
        &[0; 8],
        // `ifinfomsg`: the family and the type, the index, the flags, and which of those to change.
        &[0; 4],
        &LOOPBACK_INDEX.to_ne_bytes(),
        &IFF_UP.to_ne_bytes(),
        &IFF_UP.to_ne_bytes(),
    ];
    let socket = net::socket(AddressFamily::NETLINK, SocketType::RAW, None)?;
    net::send(&socket, &message.concat(), SendFlags::empty())?;
    // The answer is a header of 16 bytes, and then 0 or a negative error number.
    let mut answer = [0; 20];
    net::recv(&socket, &mut answer, RecvFlags::empty())?;
    let [.., a, b, c, d] = answer;
    match i32::from_ne_bytes([a, b, c, d]) {
        0 => Ok(()),
        error => Err(io::Error::from_raw_os_error(-error)),
    }
}
