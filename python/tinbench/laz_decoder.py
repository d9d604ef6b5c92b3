"""Streams the point records of a LAZ file to standard output.

Usage: laz_decoder.py FILE POINT_OFFSET POINT_COUNT POINT_SIZE LASZIP_RECORD_IN_HEX

The command-line program runs this in a child process, having read the header itself. On failure,
the last line on standard error gives the cause.
"""

import sys

BLOCK_POINTS = 200_000


def decode(path: str, offset: int, count: int, size: int, laszip_record: bytes) -> None:
    import lazrs

    with open(path, "rb") as source:
        source.seek(offset)
        decoder = lazrs.LasZipDecompressor(source, laszip_record)
        for done in range(0, count, BLOCK_POINTS):
            block = bytearray(size * min(BLOCK_POINTS, count - done))
            decoder.decompress_many(block)
            sys.stdout.buffer.write(block)
    sys.stdout.buffer.flush()


def main() -> None:
    path, offset, count, size, record = sys.argv[1:]
    try:
        decode(path, int(offset), int(count), int(size), bytes.fromhex(record))
    except ImportError:
        sys.exit(f"the decoder is missing; install it with: {sys.executable} -m pip install lazrs")
    except BaseException as error:  # A Rust panic is no Exception.
        sys.exit(f"the compressed points are truncated or damaged ({error})")


if __name__ == "__main__":
    main()
