"""Sets of characters."""

digits = "0123456789"
hexdigits = digits + "abcdefABCDEF"
ascii_lowercase = "abcdefghijklmnopqrstuvwxyz"
ascii_uppercase = ascii_lowercase.upper()
ascii_letters = ascii_lowercase + ascii_uppercase
punctuation = "".join([chr(code) for code in range(33, 127) if not chr(code).isalnum()])
whitespace = " \t\n\r\v\f"
octdigits = digits[:8]
printable = digits + ascii_letters + punctuation + whitespace


def capwords(s: str, sep: "str | None" = None) -> str:
    return (sep or " ").join([word.capitalize() for word in s.split(sep)])
