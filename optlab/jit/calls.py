"""Calls by address, so that a driver is compiled once for every objective, method and step rule.

`call_float(address, *arguments)` calls the function that `address_of` compiled. Nothing checks the arguments
against that function's annotations, so each kind of call is written once, in a typed helper.
"""

from typing import Any

from numba.core import cgutils, types
from numba.extending import intrinsic


def caller(returns: Any) -> Any:
    """An intrinsic that calls a compiled function with this return type, and passes on its exceptions."""

    @intrinsic
    def call(typing_context: Any, address: Any, *arguments: Any) -> Any:
        kinds = [types.unliteral(argument) for argument in arguments]

        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            pointer = context.call_conv.get_function_type(returns, kinds).as_pointer()
            status, result = context.call_conv.call_function(
                builder,
                builder.inttoptr(values[0], pointer),
                returns,
                kinds,
                cgutils.unpack_tuple(builder, values[1]),
            )
            with cgutils.if_unlikely(builder, status.is_error):
                context.call_conv.return_status_propagate(builder, status)
            return result

        return returns(types.int64, types.StarArgTuple.from_types(kinds)), generate

    return call


call_float = caller(types.float64)
call_int = caller(types.int64)
call_void = caller(types.none)


@intrinsic
def _call_python(typing_context: Any, address: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        python = context.get_python_api(builder)
        result = python.call_function_objargs(builder.inttoptr(values[0], python.pyobj), ())
        with cgutils.if_unlikely(builder, cgutils.is_null(builder, result)):
            context.call_conv.return_exc(builder)
        number = python.float_as_double(result)
        python.decref(result)
        return number

    return types.float64(types.int64), generate


#: `call_python(id(function))` calls a Python function that takes nothing and returns a float; arrays travel
#: through buffers that both sides hold. Its exceptions propagate. The caller must hold the GIL.
call_python: Any = _call_python
