"""translate_ptx.py FOLDER OUTPUT: turns the PTX files in FOLDER into C++ for the stand-in runtime.

The meaning of each instruction is from NVIDIA's Parallel Thread Execution ISA. Only integer
instructions are known, and any other stops the translation by name. Registers are unsigned and as
wide as declared, so an assignment wraps as the hardware does.
"""

import re
import sys
from pathlib import Path

TYPES = {"pred": "bool"} | {
    f"{kind}{bits}": f"std::{'' if kind == 's' else 'u'}int{bits}_t"
    for kind in "bus"
    for bits in (8, 16, 32, 64)
}
SPECIAL = {"%tid.x": "thread.index", "%ntid.x": "thread.block_size", "%ctaid.x": "thread.block"}
COMPARISONS = {"eq": "==", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">="}

# a, b and c are the sources in the instruction's type; wide() extends one to 64 unsigned bits.
FORMULAS = {
    "mov": "{a}",
    "cvta.to.global": "{a}",
    "add": "wide({a}) + wide({b})",
    "sub": "wide({a}) - wide({b})",
    "neg": "0 - wide({a})",
    "abs": "{a} < 0 ? 0 - wide({a}) : wide({a})",
    "mul.lo": "wide({a}) * wide({b})",
    "mul.wide": "wide({a}) * wide({b})",
    "mad.lo": "wide({a}) * wide({b}) + wide({c})",
    "div": "{a} / divisor({b})",
    "rem": "{a} % divisor({b})",
    "min": "std::min({a}, {b})",
    "max": "std::max({a}, {b})",
    "and": "{a} & {b}",
    "or": "{a} | {b}",
    "xor": "{a} ^ {b}",
    "shl": "shift_left({a}, {raw[1]})",
    "shr": "shift_right({a}, {raw[1]})",
    "selp": "{raw[2]} ? {a} : {b}",
    "ld.global": "global<{type}>(thread, {raw[0]})",
    "atom.global.add": "atomic_add(global<{type}>(thread, {raw[0]}), {b})",
    "atom.global.max": "atomic_max(global<{type}>(thread, {raw[0]}), {b})",
    "atom.global.exch": "atomic_exchange(global<{type}>(thread, {raw[0]}), {b})",
} | {f"setp.{name}": f"{{a}} {sign} {{b}}" for name, sign in COMPARISONS.items()}


class UnknownInstruction(Exception):
    pass


def operand(text):
    text = SPECIAL.get(text, text.strip("[]"))
    return text.replace("%", "").replace("$", "").replace("+-", "-")


def parameter_loads(targets, source, cxx_type):
    index, offset = re.search(r"_param_(\d+)(?:\+(\d+))?$", source).groups("0")
    return " ".join(
        f"{target} = parameter<{cxx_type}>(thread, {index}, {offset} + {i} * sizeof({cxx_type}));"
        for i, target in enumerate(targets)
    )


def instruction(text):
    opcode, *rest = text.split(None, 1)
    operands = [operand(part) for part in re.findall(r"[^\s,{}]+", "".join(rest))]
    if opcode == "ret":
        return "return;"
    if opcode in ("bra", "bra.uni"):
        return f"goto {operands[0]};"
    name, _, suffix = opcode.rpartition(".")
    if suffix not in TYPES:
        raise UnknownInstruction(opcode)
    cxx_type, (target, *raw) = TYPES[suffix], operands
    sources = {key: f"{cxx_type}({value})" for key, value in zip("abc", raw, strict=False)}
    if name in ("ld.param", "ld.param.v2", "ld.param.v4"):
        return parameter_loads(operands[:-1], operands[-1], cxx_type)
    if name == "st.global":
        return f"global<{cxx_type}>(thread, {target}) = {sources['a']};"
    if name.startswith("cvt.") and name[4:] in TYPES:
        return f"{target} = {TYPES[name[4:]]}({sources['a']});"
    if name not in FORMULAS:
        raise UnknownInstruction(opcode)
    return f"{target} = {FORMULAS[name].format(raw=raw, type=cxx_type, **sources)};"


def statement(text):
    if match := re.fullmatch(r"\.reg \.(\w+)\s+%(\w+)<(\d+)>", text):
        if match[1] not in TYPES:
            raise UnknownInstruction(f".reg .{match[1]}")
        names = ", ".join(f"{match[2]}{i}{{}}" for i in range(int(match[3])))
        return f"{TYPES[match[1]]} {names};"
    if text.startswith(".pragma"):
        return ""
    if match := re.fullmatch(r"@(!?)%(\w+)\s+(.*)", text, re.S):
        return f"if ({match[1]}{match[2]}) {{ {instruction(match[3])} }}"
    return instruction(text)


def body_of(text):
    parts = re.findall(r"\s*(?:\$(\w+):|([^;]+);)", text)
    return "\n".join(f"{label}:;" if label else statement(rest) for label, rest in parts)


def parameter_sizes(text):
    return [
        int(bits) // 8 * int(count or 1)
        for bits, count in re.findall(r"\.[bus](\d+) \w+(?:\[(\d+)\])?", text)
    ]


def translate(ptx):
    """An initializer of a Kernel for each entry."""
    ptx = re.sub(r"//.*", "", ptx)
    architecture = re.search(r"\.target sm_(\d+)", ptx)[1]
    for name, head, body in re.findall(r"\.entry (\w+)\((.*?)\)\s*\{(.*?)^\}", ptx, re.S | re.M):
        sizes = ", ".join(map(str, parameter_sizes(head)))
        function = f"[](const Thread& thread) {{\n{body_of(body)}\n}}"
        yield f'{{"{name}", {architecture}, {{{sizes}}}, {function}}},\n'


def main(folder, output):
    try:
        kernels = [k for path in sorted(folder.glob("*.ptx")) for k in translate(path.read_text())]
    except UnknownInstruction as unknown:
        sys.exit(f"The PTX in {folder} has the unknown instruction {unknown}")
    if not kernels:
        sys.exit(f"There is no PTX kernel in {folder}")
    output.write_text(
        '#include "tests/cuda/ptx.hpp"\nnamespace stand_in {\n'
        "const std::vector<Kernel>& translated_kernels() {\n"
        f"static const std::vector<Kernel> kernels{{\n{''.join(kernels)}}};\n"
        "return kernels;\n}\n}\n"
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
