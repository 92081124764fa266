"""From LLVM's code to an object file for any target."""

from typing import Any

from llvmlite import binding as llvm

from segmenter.native.library import AVX2, BASELINE
from toolchain.runtime import EXPORTS, runtime_code
from toolchain.targets import Target

ENTRY = "segmenter_entry"  # the one public function of a kernel's bitcode


def levels(target: Target) -> dict[str, str]:
    """LLVM's name for the processor of each instruction set."""
    return {AVX2: "x86-64-v3", BASELINE: "x86-64"} if target.is_x86 else {BASELINE: "generic"}


def best_cpu(target: Target) -> str:
    return next(iter(levels(target).values()))


def target_machine(target: Target, cpu: str) -> Any:
    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    llvm.initialize_native_asmparser()
    return llvm.Target.from_triple(target.triple).create_target_machine(cpu, "", 3, "pic", "small")


def _emitted(module: Any, exports: tuple[str, ...], target: Target, cpu: str) -> bytes:
    machine = target_machine(target, cpu)
    module.triple, module.data_layout = target.triple, str(machine.target_data)
    for name in exports if target.system == "windows" else ():
        module.get_function(name).storage_class = "dllexport"
    return machine.emit_object(module)


def kernel_object(bitcode: bytes, symbol: str, target: Target, cpu: str) -> bytes:
    module = llvm.parse_bitcode(bitcode)
    module.get_function(ENTRY).name = symbol
    return _emitted(module, (symbol,), target, cpu)


def runtime_object(target: Target, stamp: str) -> bytes:
    return _emitted(
        llvm.parse_assembly(runtime_code(target, stamp)), EXPORTS, target, levels(target)[BASELINE]
    )
