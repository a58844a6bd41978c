//! The programs that releases of c5cert have put in archives, so that an old archive stays as good as it was.
//!
//! Whoever changes one of these templates adds its new SHA-256 here. A test fails until that is done.

use crate::support::checksum::sha256;

/// Each template, with its length in bytes and its SHA-256.
const WRITTEN: [(&str, usize, &str); 10] = [
    ("verify_c5_tripartite.py", 2027, "5b93d07e834b099c167442bf199cc085540ce732080aaef3f32402bca4847a31"),
    ("designs/verify_decomposition.py", 7008, "fddad694ad829bd95fb3c999ec8a99ac4882c47384689c3c043583bc01deeddf"),
    ("designs/checker.lean", 19500, "cc0fe4048b655d2c0c796cce6baf2ff2e4f0177da9ba9b67cef3eee40edd897c"),
    ("designs/verify_decomposition.py", 10210, "fe2b59c85e5cdae91e6022420b661142da1d42a7efc63206831434942cd4c5f3"),
    ("designs/checker.lean", 23177, "954376fe9459d58b9d21d35d97060df7a867642ac75c711202d31fcad17a81ad"),
    ("designs/verify_refutation.py", 8616, "8627e0ec48d6988c09e88dfa95388a105ae53b4b2fdd433532190ca48e7296a1"),
    ("designs/verify_decomposition.py", 15987, "1b5d8fca03d08d8f938a16759eefa1faa98fad94f31075ed6e767a5d6b1455d3"),
    ("designs/verify_refutation.py", 9489, "1cee6709a58be5774d514d5f7f0db57babb40be81da935f906ff9ce424b19fcd"),
    ("designs/verify_induction.py", 9325, "9e564d593243aafc32ef7d37d333e639314faa4f6fa95cd67728201ce29a91b5"),
    ("designs/induction.lean", 51313, "15ee4e929035e57fa7714395e3950afcedc8f20a6b62e3b498363c6ee0c93173"),
];

/// The length of the version of a template that a text begins with, if it does.
pub fn version_at_start(template: &str, text: &str) -> Option<usize> {
    let is_there = |&&(name, length, digest): &&(&str, usize, &str)| {
        name == template && text.get(..length).is_some_and(|start| sha256(start) == digest)
    };
    WRITTEN.iter().find(is_there).map(|&(_, length, _)| length)
}
