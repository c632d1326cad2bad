"""Turn the bytes of a text file, however it was saved, into text."""

import codecs

MARKS = (  # UTF-32's little-endian mark begins with UTF-16's, so it comes first
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
UNMARKED = {"x0x0": "utf-16-le", "0x0x": "utf-16-be", "x000": "utf-32-le", "000x": "utf-32-be"}  # by ASCII's zero bytes


def decode(data: bytes) -> str:
    """The text, with "\\n" line ends and no byte-order mark. Raises ValueError, with the cause, if it is not text."""
    encoding = _wide_encoding(data)
    if encoding:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            raise ValueError(f"the file starts as {encoding.upper()} text, but is cut off or binary") from None
    else:
        data = data.removeprefix(codecs.BOM_UTF8)
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError:
            text = _decode_legacy(data)
    if "\0" in text:
        raise ValueError("the file is binary, not text" + (" (unpack it first)" if _is_packed(data) else ""))
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    return UNMARKED.get("".join("x" if byte else "0" for byte in data[:4]))


def _decode_legacy(data: bytes) -> str:
    """Windows-1252 has all of Latin-1's letters, but leaves five bytes undefined."""
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:
        return data.decode("latin-1")


def _is_packed(data: bytes) -> bool:
    return data.startswith((b"\x1f\x8b", b"PK\x03\x04", b"BZh", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd"))
