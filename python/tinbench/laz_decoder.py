"""Streams the point records of a LAZ file to standard output.

Usage: laz_decoder.py FILE POINT_OFFSET POINT_COUNT POINT_SIZE LASZIP_RECORD_IN_HEX THREADS FIELDS

With FIELDS `basic`, only the position, returns, class and flags are sure to be right; `all` gives
whole records. The command-line program runs this in a child process, having read the header itself.
On failure, the last line on standard error gives the cause.
"""

import os
import struct
import sys

BLOCK_POINTS = 200_000
FIRST_ITEM = 34  # Its offset in the LASzip record.
CORE_SIZE, CHANNEL_BYTE, CHANNEL_BITS = 30, 15, 0x30  # In point formats from 6.


class Unsupported(Exception):
    """The file is sound, but its coding is not read."""


def in_version_3(record: bytes) -> bytes:
    """Version 4, which LAS 1.5 uses, differs only in how colours and extra bytes follow a change of
    scanner channel. lazrs knows versions up to 3."""
    items = list(struct.iter_unpack("<3H", record[FIRST_ITEM:]))
    if (newest := max(version for _, _, version in items)) > 4:
        raise Unsupported(f"its points are in LASzip's coding {newest}, but 1 to 4 are read")
    return record[:FIRST_ITEM] + b"".join(
        struct.pack("<3H", kind, size, min(version, 3)) for kind, size, version in items
    )


def refuse_other_channels(points: memoryview, size: int) -> None:
    if any(byte & CHANNEL_BITS for byte in set(points[CHANNEL_BYTE::size])):
        raise Unsupported(
            "in LASzip's coding 4, of LAS 1.5, the colours and extra bytes of several scanner "
            "channels are not read; decompress it with laszip, or write another format"
        )


def decode(path: str, layout: list[int], laszip_record: bytes, threads: int, fields: str) -> None:
    os.environ["RAYON_NUM_THREADS"] = str(threads)
    import lazrs

    offset, count, size = layout
    stated, laszip_record = laszip_record, in_version_3(laszip_record)
    needs_one_channel = stated != laszip_record and fields != "basic" and size > CORE_SIZE
    basic = (
        lazrs.SELECTIVE_DECOMPRESS_Z
        | lazrs.SELECTIVE_DECOMPRESS_CLASSIFICATION
        | lazrs.SELECTIVE_DECOMPRESS_FLAGS
    )
    selection = lazrs.DecompressionSelection(
        basic if fields == "basic" else lazrs.SELECTIVE_DECOMPRESS_ALL
    )
    # Each thread holds whole chunks, and needs their table, which a file may lack.
    chunk_points = int.from_bytes(laszip_record[12:16], "little")
    with open(path, "rb") as source:
        decoder, step = None, BLOCK_POINTS
        if threads > 1 and 0 < chunk_points <= BLOCK_POINTS:
            source.seek(offset)
            try:
                decoder = lazrs.ParLasZipDecompressor(source, laszip_record, selection)
                step = chunk_points * min(4 * threads, 32)
            except lazrs.LazrsError:
                decoder = None
        if decoder is None:
            source.seek(offset)
            decoder = lazrs.LasZipDecompressor(source, laszip_record, selection)
        block = memoryview(bytearray(size * min(step, count)))
        for done in range(0, count, step):
            part = block[: size * min(step, count - done)]
            decoder.decompress_many(part)
            if needs_one_channel:
                refuse_other_channels(part, size)
            sys.stdout.buffer.write(part)
    sys.stdout.buffer.flush()


def main() -> None:
    path, *layout, record, threads, fields = sys.argv[1:]
    try:
        decode(path, list(map(int, layout)), bytes.fromhex(record), int(threads), fields)
    except ImportError:
        sys.exit(f"the decoder is missing; install it with: {sys.executable} -m pip install lazrs")
    except Unsupported as error:
        sys.exit(str(error))
    except BaseException as error:  # A Rust panic is no Exception.
        sys.exit(f"the compressed points are truncated or damaged ({error})")


if __name__ == "__main__":
    main()
