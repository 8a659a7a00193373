"""The innermost step of a factorisation in panels, in LLVM's vector instructions.

Most of a frame's panels are so small that a call of BLAS costs more than its arithmetic. Here the
sums stay in the registers of whatever processor there is, which numba does not manage by itself.
This becomes part of each `@compiled` kernel that calls it.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils, codegen
from numba.extending import intrinsic, overload

from corobeam.arrays import Floats

#: A tile of this size fills twelve registers, of AVX-512 or else of AVX2.
ROWS, COLUMNS = 8, 12 if "+avx512f" in codegen.get_host_cpu_features() else 6


def take_tile(L: Floats, D: Floats, numbers: tuple[int, ...]) -> None:
    """Cᵢⱼ −= Σₖ Aᵢₖ Dₖ Bⱼₖ, for i < m ≤ ROWS, j < n ≤ COLUMNS and k < depth.

    D starts at d. A, B and C start at a, b and c in L, which ends with ROWS + COLUMNS spare
    entries. The columns of A and B are `stride` apart, and those of C `height`.
    This body runs only where numba is switched off.
    """
    m, n, depth, d, a, b, stride, c, height = numbers
    for k in range(depth):
        A, B = L[a + k * stride :][:m], L[b + k * stride :][:n]
        for j in range(n):
            L[c + j * height :][:m] -= A * D[d + k] * B[j]


def _emit(context: Any, code: Any, signature: Any, arguments: Any) -> None:
    """The same on whole tiles, of which the first m rows and n columns are kept."""
    L, D = (context.make_array(signature.args[0])(context, code, it).data for it in arguments[:2])
    m, n, depth, d, a, b, stride, c, height = cgutils.unpack_tuple(code, arguments[2])
    integer, vector = m.type, ir.VectorType(ir.DoubleType(), ROWS)

    def entry(start: Any, column: Any, step: Any) -> Any:
        return code.gep(L, [code.add(start, code.mul(column, step))])

    def repeated(value: Any) -> Any:
        lanes, firsts = (ir.VectorType(it, ROWS)(None) for it in (value.type, ir.IntType(32)))
        return code.shuffle_vector(code.insert_element(lanes, value, integer(0)), lanes, firsts)

    # C is far away in memory. Ask for it now, to be written, and it arrives while the sums grow.
    byte, flags = ir.IntType(8).as_pointer(), [ir.IntType(32)(it) for it in (1, 3, 1)]
    kind = ir.FunctionType(ir.VoidType(), [byte, *(it.type for it in flags)])
    prefetch = cgutils.get_or_insert_function(code.module, kind, "llvm.prefetch.p0i8")
    for j in range(COLUMNS):
        last = entry(code.add(c, integer(ROWS - 1)), integer(j), height)
        code.call(prefetch, [code.bitcast(last, byte), *flags])
    sums = [cgutils.alloca_once_value(code, vector(None)) for _ in range(COLUMNS)]
    with cgutils.for_range(code, depth) as (k, _):
        A = code.load(code.bitcast(entry(a, k, stride), vector.as_pointer()), align=8)
        AD = code.fmul(A, repeated(code.load(code.gep(D, [code.add(d, k)]))))
        for j, total in enumerate(sums):
            B = repeated(code.load(entry(code.add(b, integer(j)), k, stride)))
            product = code.fmul(AD, B, flags=["contract"])
            code.store(code.fadd(code.load(total), product, flags=["contract"]), total)
    kept = code.icmp_signed("<", ir.VectorType(integer, ROWS)(list(range(ROWS))), repeated(m))
    for j, total in enumerate(sums):
        with code.if_then(code.icmp_signed("<", integer(j), n)):
            address = code.bitcast(entry(c, integer(j), height), vector.as_pointer())
            C = code.load(address, align=8)
            code.store(code.select(kept, code.fsub(C, code.load(total)), C), address, align=8)


_NUMBERS = types.UniTuple(types.intp, 9)
_in_vectors = intrinsic(lambda _, L, D, numbers: (types.void(L, D, _NUMBERS), _emit))
overload(take_tile, strict=False)(lambda *_: lambda L, D, numbers: _in_vectors(L, D, numbers))
