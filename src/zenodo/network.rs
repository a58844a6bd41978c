//! The way to a site: the proxy, the trusted roots, and the name that c5cert gives itself.

use std::env;
use std::sync::Arc;

use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::{Agent, Proxy};

use super::Site;
use crate::project::Settings;
use crate::support::error::{Error, Result};

/// The most specific first.
const PROXY_VARIABLES: [&str; 6] = ["https_proxy", "HTTPS_PROXY", "all_proxy", "ALL_PROXY", "http_proxy", "HTTP_PROXY"];

pub fn agent(site: &Site, settings: &Settings) -> Result<Agent> {
    let proxy = if site.is_loopback { None } else { proxy(|name| env::var(name).ok())? };
    // Only a proxy made from the environment knows NO_PROXY.
    let is_exempt = Proxy::try_from_env().zip(site.root.parse().ok()).is_some_and(|(any, uri)| any.is_no_proxy(&uri));
    let roots = if site.root.starts_with("https:") { roots()? } else { RootCerts::WebPki };
    #[expect(
        deprecated,
        reason = "ring has no post-quantum key exchange, but the alternative doubles a first build's time"
    )]
    let tls = TlsConfig::builder()
        .root_certs(roots)
        .unversioned_rustls_crypto_provider(Arc::new(rustls::crypto::ring::default_provider()));
    let config = Agent::config_builder()
        .proxy(if is_exempt { None } else { proxy })
        .tls_config(tls.build())
        .http_status_as_error(false)
        // A redirect could lead the token, or the files, to another host.
        .max_redirects(0)
        // A pooled connection that the server has closed would look like a lost reply.
        .max_idle_connections(0)
        .user_agent(user_agent(settings));
    Ok(config.build().into())
}

/// An address that cannot be used is an error: going around the proxy is not what was asked.
fn proxy(variable: impl Fn(&str) -> Option<String>) -> Result<Option<Proxy>> {
    let chosen =
        PROXY_VARIABLES.iter().find_map(|name| Some((name, variable(name).filter(|value| !value.is_empty())?)));
    // The address is not quoted, since it may hold a password.
    let refuse = |name| Error::failed(format!("{name} is not the address of an HTTP, HTTPS or SOCKS proxy"));
    chosen.map(|(name, address)| Proxy::new(&address).map_err(|_| refuse(name))).transpose()
}

/// Those in `SSL_CERT_FILE` or `SSL_CERT_DIR`, else the system's, else the bundled ones.
fn roots() -> Result<RootCerts> {
    let found = rustls_native_certs::load_native_certs();
    match ["SSL_CERT_FILE", "SSL_CERT_DIR"].into_iter().find(|name| env::var_os(name).is_some()) {
        _ if !found.certs.is_empty() => {
            Ok(found.certs.iter().map(|root| Certificate::from_der(root).to_owned()).into())
        }
        Some(name) => Err(Error::failed(format!("{name} leads to no certificate in PEM form"))),
        None => Ok(RootCerts::WebPki),
    }
}

/// Zenodo asks for a way to reach whoever sends the requests.
fn user_agent(settings: &Settings) -> String {
    let author = settings.metadata.authors.first();
    let of_author = author.map(|author| {
        author.orcid.as_ref().map_or_else(|| author.name.clone(), |orcid| format!("+https://orcid.org/{orcid}"))
    });
    let contact = settings.contact.clone().or(of_author).unwrap_or_default();
    let contact =
        percent_encoding::utf8_percent_encode(&contact, const { &percent_encoding::CONTROLS.add(b'(').add(b')') });
    format!("c5cert/{} ({contact})", env!("CARGO_PKG_VERSION"))
}

#[test]
fn a_socks_address_leads_to_that_proxy_and_a_bad_one_nowhere() {
    use std::io::Read;
    let only = |wanted: &'static str, address: String| proxy(move |name| (name == wanted).then(|| address.clone()));
    assert!(only("ALL_PROXY", "gopher://127.0.0.1:1".into()).is_err());
    let both = proxy(|name| {
        Some(
            if name.eq_ignore_ascii_case("https_proxy") { "http://127.0.0.1:1" } else { "socks5://127.0.0.1:2" }.into(),
        )
    });
    assert_eq!(both.unwrap().unwrap().port(), 1);

    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    let agent: Agent =
        Agent::config_builder().proxy(only("ALL_PROXY", format!("socks5h://{address}")).unwrap()).build().into();
    std::thread::spawn(move || agent.get(format!("http://{address}/")).call().is_ok());
    let mut socks_version = [0];
    listener.accept().unwrap().0.read_exact(&mut socks_version).unwrap();
    assert_eq!(socks_version, [5]);
}
