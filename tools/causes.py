"""Why a download or an installation failed, read from what pip, npm or urllib said. Standard library only."""

import os
import platform
import re
import sysconfig

NEWEST_PYTHON = "3.15"
"""The newest Python for which every pinned package has a wheel."""

# The first match counts, since a failed certificate or proxy is also reported as a failed connection.
_CAUSES = {
    r"No space left|not enough space|quota exceeded|ENOSPC|EDQUOT": (
        "The disk is full. Free about 2 GB, in this folder and in the temporary folder."
    ),
    r"enable-long-paths|WinError 206|ENAMETOOLONG": (
        "A path is too long for this system. Move this folder to a shorter path."
    ),
    r"CERTIFICATE_VERIFY_FAILED|SSLCertVerificationError|SELF_SIGNED_CERT|UNABLE_TO_(GET|VERIFY)_|CERT_HAS_"
    r"|CERT_NOT_YET|CERT_ALTNAME|CA certificate bundle": (
        "The server's certificate is not trusted. Check the computer's date. If your network inspects HTTPS, "
        "name its certificate file in SSL_CERT_FILE, PIP_CERT and NODE_EXTRA_CA_CERTS. With python.org's "
        "Python on macOS, run its Install Certificates.command."
    ),
    r"ProxyError|connect to proxy|Tunnel connection failed|Proxy Authentication|\bE407\b|SOCKS support": (
        "The proxy refused the request or did not answer. Check its address and password in HTTPS_PROXY."
    ),
    r"Permission denied|Access is denied|Read-only file system|WinError 32\b|\bE(ACCES|PERM|ROFS|BUSY)\b": (
        "A file could not be written. Use a folder that you own, and close programs that have its files open."
    ),
    r"DO NOT MATCH THE HASHES|EINTEGRITY|TAR_BAD_ARCHIVE|Wheel .* is invalid": (
        "A download arrived damaged, or a filter replaced it with a block page. Try again, or use another "
        "network."
    ),
    r"\b40[13] Client Error|HTTP [Ee]rror 40[13]\b|\bE40[13]\b": (
        "The server refused the request. A filter may block it, or it needs a login. Use another network or "
        "a mirror."
    ),
    r"too many 5\d\d error|\b5\d\d Server Error|HTTP [Ee]rror 5\d\d|\bE5\d\d\b": (
        "The server has an error. Try again later."
    ),
    r"\b404 Client Error|HTTP [Ee]rror 404|\bE404\b|ETARGET": "The server does not have the file.",
    r"timed out|ETIMEDOUT|E\w+TIMEOUT": "The server did not answer in time. Check the network connection.",
    r"NewConnectionError|NameResolutionError|Connection (refused|reset|aborted)|actively refused|getaddrinfo"
    r"|name resolution|not known|unreachable|closed connection|IncompleteRead|incomplete-download"
    r"|\bE(NOTFOUND|AI_AGAIN|CONNREFUSED|CONNRESET|NETUNREACH|HOSTUNREACH)\b": (
        "The server could not be reached, or the connection broke. Check the network connection."
    ),
}


def cause_in(text: str) -> str | None:
    """The cause and its remedy, if the text shows one that is known."""
    cause = next((cause for signs, cause in _CAUSES.items() if re.search(signs, text)), None)
    if cause and "network connection" in cause and (name := _proxy_setting()):
        return f"{cause} Also check the proxy that {name} names."
    return cause


def cause_for_pip(printed: str, log: str) -> str | None:
    """pip prints "No matching distribution" for every kind of failure. Only its log has the cause."""
    if not (missing := re.search(r"No matching distribution found for ([\w.-]+)==([\w.]+)", printed)):
        return cause_in(printed)
    name, version = missing.groups()
    in_a_url = re.sub(r"[-_.]", "[-_.]", name)
    if re.search(rf"(Skipping link|Link requires).*/{in_a_url}-{re.escape(version)}(-|\.tar)", log, re.I):
        return (
            f"{name} {version} has no wheel for Python {platform.python_version()} on "
            f"{sysconfig.get_platform()}. Delete .venv and use a 64-bit CPython from 3.11 to "
            f"{NEWEST_PYTHON}, for example with `python3.13 serve.py`, or `py -3.13 serve.py` on Windows."
        )
    failures = re.findall(rf"Could not fetch URL \S*/{in_a_url}/.*", log, re.I)
    return cause_in("\n".join(line for line in failures if "404 Client Error" not in line)) or (
        f"The package index does not list {name} {version}. A network filter may block it, or your "
        "mirror is out of date: `pip config list` shows which index is used."
    )


def _proxy_setting() -> str | None:
    return next((name for name in ("HTTPS_PROXY", "https_proxy") if os.environ.get(name)), None)
