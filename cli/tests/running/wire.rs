//! A relay with a fixed address, which a test can cut, mend and point elsewhere.

use std::io::{Read, Write};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::{Arc, Condvar, Mutex};
use std::thread;

#[derive(Default)]
struct Switch {
    target: Option<SocketAddr>,
    cut: bool,
    /// Connections from an earlier epoch are silent for good.
    epoch: u64,
}

type Shared = Arc<(Mutex<Switch>, Condvar)>;

pub struct Wire {
    pub address: SocketAddr,
    shared: Shared,
}

impl Wire {
    pub fn new() -> Self {
        let (listener, shared) = (TcpListener::bind("127.0.0.1:0").unwrap(), Shared::default());
        let wire = Self { address: listener.local_addr().unwrap(), shared: shared.clone() };
        thread::spawn(move || {
            for near in listener.incoming().flatten() {
                let Switch { target, epoch, .. } = *shared.0.lock().unwrap();
                let Some(Ok(far)) = target.map(TcpStream::connect) else { continue };
                for (from, to) in [(&near, &far), (&far, &near)] {
                    let (from, to) = (from.try_clone().unwrap(), to.try_clone().unwrap());
                    let shared = shared.clone();
                    thread::spawn(move || relay(from, to, &shared, epoch));
                }
            }
        });
        wire
    }

    pub fn url(&self) -> String {
        format!("http://{}", self.address)
    }

    /// With `None`, as when its server is gone, it hangs up on every caller.
    pub fn lead_to(&self, url: Option<&str>) {
        let address = url.map(|url| url.trim_start_matches("http://").parse().unwrap());
        self.shared.0.lock().unwrap().target = address;
    }

    /// The connections that are open never carry another byte, as when a firewall forgets them.
    pub fn silence(&self) {
        self.shared.0.lock().unwrap().epoch += 1;
    }

    /// While it is cut nothing arrives, and neither end is told.
    pub fn set_cut(&self, cut: bool) {
        self.shared.0.lock().unwrap().cut = cut;
        self.shared.1.notify_all();
    }
}

fn relay(mut from: TcpStream, mut to: TcpStream, shared: &Shared, epoch: u64) {
    let mut buffer = [0; 1 << 14];
    to.set_nodelay(true).ok();
    loop {
        let length = from.read(&mut buffer).unwrap_or(0);
        if shared.1.wait_while(shared.0.lock().unwrap(), |switch| switch.cut).unwrap().epoch > epoch
        {
            // The other direction's thread keeps the far end open until that hangs up too.
            match length {
                0 => return,
                _ => continue,
            }
        }
        if length == 0 || to.write_all(&buffer[..length]).is_err() {
            to.shutdown(Shutdown::Both).ok();
            return;
        }
    }
}
