"""Compresses a LAS file that the command-line program has just written.

Usage: laz_encoder.py LAS_FILE LAZ_FILE

On failure, the last line on standard error gives the cause.
"""

import shutil
import struct
import sys

BLOCK_POINTS = 200_000
# Byte offsets in the public header.
MINOR_VERSION, POINT_OFFSET, EXTENDED_START = 25, 96, 235
LAYOUT = "<IIBHI"  # From POINT_OFFSET: it, the records, the point format and size, the count.
PLAIN_SIZES = (20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67)
FIRST_ITEM, WAVE_PACKET = 34, 9  # In the LASzip record: an offset, and a type of item.


def as_laszip_names_it(record: bytes) -> bytes:
    """lazrs labels the wave packets of point formats 4 and 5 as version 2, which LASzip lacks."""
    items = [
        struct.pack("<3H", kind, size, 1 if kind == WAVE_PACKET else version)
        for kind, size, version in struct.iter_unpack("<3H", record[FIRST_ITEM:])
    ]
    return record[:FIRST_ITEM] + b"".join(items)


def encode(plain: str, compressed: str) -> None:
    import lazrs

    with open(plain, "rb") as source, open(compressed, "wb") as target:
        head = bytearray(source.read(POINT_OFFSET + struct.calcsize(LAYOUT)))
        offset, records, kind, size, legacy = struct.unpack_from(LAYOUT, head, POINT_OFFSET)
        head += source.read(offset - len(head))
        extended, count = 0, legacy
        if head[MINOR_VERSION] >= 4:
            _, extended, count = struct.unpack_from("<QIQ", head, EXTENDED_START)

        coding = lazrs.LazVlr.new_for_compression(kind, size - PLAIN_SIZES[kind])
        body = as_laszip_names_it(coding.record_data())
        head += struct.pack("<H16sHH32s", 0, b"laszip encoded", 22204, len(body), b"") + body
        struct.pack_into("<IIB", head, POINT_OFFSET, len(head), records + 1, kind | 128)
        target.write(head)
        encoder = lazrs.LasZipCompressor(target, coding)
        for done in range(0, count, BLOCK_POINTS):
            encoder.compress_many(source.read(size * min(BLOCK_POINTS, count - done)))
        encoder.done()
        if extended:
            start = target.seek(0, 2)
            shutil.copyfileobj(source, target)
            target.seek(EXTENDED_START)
            target.write(struct.pack("<Q", start))


def main() -> None:
    try:
        encode(*sys.argv[1:])
    except ImportError:
        sys.exit(f"the encoder is missing; install it with: {sys.executable} -m pip install lazrs")
    except BaseException as error:  # A Rust panic is no Exception.
        sys.exit(str(error))


if __name__ == "__main__":
    main()
