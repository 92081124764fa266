"""The part of the library that is written in LLVM's language: its start, imports and built-in function."""

from segmenter.native.builtin import FAILED
from segmenter.native.library import C_FUNCTIONS, PYTHON_FUNCTIONS
from toolchain.targets import Target

EXPORTS = ("segmenter_start", "segmenter_method")
_IMPORTS = (*C_FUNCTIONS, *PYTHON_FUNCTIONS)
_TYPES = {  # the result, and the parameters
    "exp": ("double", ["double"]),
    "log": ("double", ["double"]),
    "memcpy": ("ptr", ["ptr", "ptr", "i64"]),
    "memmove": ("ptr", ["ptr", "ptr", "i64"]),
    "memset": ("ptr", ["ptr", "i32", "i64"]),
    "PyByteArray_AsString": ("ptr", ["i64"]),
    "PyObject_CallOneArg": ("i64", ["i64", "i64"]),
    "Py_DecRef": ("void", ["i64"]),
    "Py_IncRef": ("void", ["i64"]),
}

# `native.builtin` draws the block.
_METHOD = f"""
define i64 @segmenter_method(i64 %self, i64 %object) {{
    %block = call ptr @PyByteArray_AsString(i64 %self)
    %entry_at = getelementptr i64, ptr %block, i64 1
    %fallback_at = getelementptr i64, ptr %block, i64 2
    %cell = getelementptr i64, ptr %block, i64 3
    %arguments = getelementptr i64, ptr %block, i64 4
    %was_in_use = atomicrmw xchg ptr %block, i64 1 acquire
    %is_free = icmp eq i64 %was_in_use, 0
    br i1 %is_free, label %run, label %fall_back
run:
    call void @Py_IncRef(i64 %object)
    store i64 %object, ptr %cell
    %entry = load ptr, ptr %entry_at
    %status = call i64 %entry(ptr %arguments)
    %result = load i64, ptr %cell
    store atomic i64 0, ptr %block release, align 8
    %is_done = icmp eq i64 %status, 0
    br i1 %is_done, label %done, label %not_done
done:
    ret i64 %result
not_done:
    call void @Py_DecRef(i64 %result)
    %has_failed = icmp eq i64 %status, {FAILED}
    br i1 %has_failed, label %failed, label %fall_back
failed:
    ret i64 0
fall_back:
    %fallback = load i64, ptr %fallback_at
    %answer = call i64 @PyObject_CallOneArg(i64 %fallback, i64 %object)
    ret i64 %answer
}}"""

# All of x86-64-v3. In leaf 1: FMA, MOVBE, POPCNT, OSXSAVE, AVX and F16C. In leaf 7: BMI1, AVX2 and BMI2.
# Then LZCNT, and that the system saves the wide registers.
_LEAF_1, _LEAF_7, _LZCNT = sum(1 << bit for bit in (12, 22, 23, 27, 28, 29)), 1 << 3 | 1 << 5 | 1 << 8, 1 << 5
_HAS_AVX2 = f"""
define internal i1 @has_bits(i32 %leaf, i1 %in_ebx, i32 %wanted) {{
    %all = call {{i32, i32, i32, i32}} asm "cpuid", "={{ax}},={{bx}},={{cx}},={{dx}},0,2"(i32 %leaf, i32 0)
    %ebx = extractvalue {{i32, i32, i32, i32}} %all, 1
    %ecx = extractvalue {{i32, i32, i32, i32}} %all, 2
    %bits = select i1 %in_ebx, i32 %ebx, i32 %ecx
    %held = and i32 %bits, %wanted
    %has = icmp eq i32 %held, %wanted
    ret i1 %has
}}
define internal i1 @has_avx2() {{
    %first = call i1 @has_bits(i32 1, i1 false, i32 {_LEAF_1})
    br i1 %first, label %go_on, label %lacks
go_on:
    %seventh = call i1 @has_bits(i32 7, i1 true, i32 {_LEAF_7})
    %extended = call i1 @has_bits(i32 u0x80000001, i1 false, i32 {_LZCNT})
    %state = call i32 asm sideeffect "xgetbv", "={{ax}},{{cx}},~{{dx}}"(i32 0)
    %saved = and i32 %state, 6
    %is_saved = icmp eq i32 %saved, 6
    %both = and i1 %seventh, %extended
    %has = and i1 %both, %is_saved
    ret i1 %has
lacks:
    ret i1 false
}}"""
_NO_AVX2 = "define internal i1 @has_avx2() { ret i1 false }"

# Windows grows a stack a page at a time, so a large frame, whose size is in rax, touches each in turn.
_STACK_PROBE = """
.text
.globl ___chkstk_ms
___chkstk_ms: push %rcx; xor %ecx, %ecx
1: sub $4096, %rcx; test %eax, 16(%rsp,%rcx); neg %rcx; cmp %rax, %rcx; jae 2f; neg %rcx; jmp 1b
2: pop %rcx; ret
"""


def _import(index: int, name: str) -> str:
    """A function of that name for the kernels to call. It jumps to the address that `segmenter_start` got."""
    result, parameters = _TYPES[name]
    arguments = ", ".join(f"{kind} %p{at}" for at, kind in enumerate(parameters))
    naming, value = ("", "") if result == "void" else ("%result =", "%result")
    return f"""
        define hidden {result} @{name}({arguments}) {{
            %target = load ptr, ptr getelementptr (ptr, ptr @imports, i64 {index})
            {naming} tail call {result} %target({arguments})
            ret {result} {value}
        }}"""


def runtime_code(target: Target, stamp: str) -> str:
    table = f"[{len(_IMPORTS)} x ptr]"
    start = f"""
        @imports = internal global {table} zeroinitializer
        @segmenter_stamp = global [{len(stamp)} x i8] c"{stamp}"
        define i32 @segmenter_start(ptr %given) {{
            %addresses = load {table}, ptr %given
            store {table} %addresses, ptr @imports
            %has = call i1 @has_avx2()
            %result = zext i1 %has to i32
            ret i32 %result
        }}"""
    probe = [f'module asm "{line}"' for line in _STACK_PROBE.split("\n") if target.system == "windows"]
    imports = (_import(*each) for each in enumerate(_IMPORTS))
    return "\n".join([*probe, start, _HAS_AVX2 if target.is_x86 else _NO_AVX2, _METHOD, *imports])
