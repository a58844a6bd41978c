//! The one site that a deposit talks to.

use std::net::IpAddr;

use ureq::http::Uri;

use crate::project::{PRODUCTION_SITE, SANDBOX_SITE};
use crate::support::error::{Error, Result};

pub struct Site {
    /// With no slash at the end. Record ids are kept under this.
    pub root: String,
    pub is_loopback: bool,
}

impl Site {
    pub fn choose(url: Option<&str>, sandbox: bool) -> Result<Self> {
        // The address is never quoted, since a token may have been pasted into it.
        let refuse = |reason: &str| Error::failed(format!("--url {reason}"));
        let url = url.unwrap_or(if sandbox { SANDBOX_SITE } else { PRODUCTION_SITE });
        let uri: Uri = url.parse().map_err(|_| refuse("is not an address"))?;
        let (Some(scheme), Some(authority)) = (uri.scheme_str(), uri.authority()) else {
            return Err(refuse("must be a site's root, such as https://sandbox.zenodo.org"));
        };
        if url.contains(['@', '?', '#']) {
            return Err(refuse("may hold no user name, query or fragment; the token goes in ZENODO_TOKEN"));
        }
        let host = authority.host().to_lowercase();
        let is_loopback = host == "localhost"
            || host.trim_matches(['[', ']']).parse::<IpAddr>().is_ok_and(|address| address.is_loopback());
        let default_port = match scheme {
            "https" => 443,
            "http" if is_loopback => 80,
            _ => {
                return Err(refuse(
                    "must begin with https://, unless it is this machine: the token must not travel in the clear",
                ));
            }
        };
        let port = authority
            .port_u16()
            .filter(|&port| port != default_port)
            .map(|port| format!(":{port}"))
            .unwrap_or_default();
        let path = uri.path().trim_end_matches('/');
        Ok(Self { root: format!("{scheme}://{host}{port}{}", path.strip_suffix("/api").unwrap_or(path)), is_loopback })
    }
}

#[test]
fn only_loopback_may_go_without_https() {
    let root = |url| Site::choose(Some(url), false).ok().map(|site| site.root);
    assert_eq!(root("https://Example.org:443/api/").as_deref(), Some("https://example.org"));
    assert_eq!(root("http://[::1]:8080").as_deref(), Some("http://[::1]:8080"));
    for url in ["http://example.org", "http://127.0.0.1.example.org", "http://localhost@example.org", "example.org"] {
        assert_eq!(root(url), None);
    }
}
