"""Array calls: broadcasting, conversion and threads, chunk by chunk, in constant memory."""

cimport cython
cimport kernel
cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from cpython.float cimport PyFloat_Check
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.stdint cimport uint8_t

from frostprop._errors cimport (
    IGNORE, RAISE, WARN, Policy, policy_of, raise_or_warn, shown, status_text,
)
from frostprop._names cimport key_of

import operator
import os

import numpy as np

from ._errors import collector

cnp.import_array()

cdef enum:
    CHUNK = 16384  # states that are solved for each release of the GIL
    SLOW_CHUNK = 2048  # the same, for slow states
    CHUNKS_PER_THREAD = 2  # for fewer, starting a thread costs more than it saves
    MOST_THREADS = 1024

cdef Py_ssize_t thread_limit = 1


def set_num_threads(n):
    """Set how many threads one call on a large array may use, and return the former number.

    It starts as ``FROSTPROP_NUM_THREADS``, or else as the number of cores that this process may
    use. No result depends on it.
    """
    global thread_limit
    if not 1 <= operator.index(n) <= MOST_THREADS:
        raise ValueError(f"the number of threads must be from 1 to {MOST_THREADS}, not {n}")
    former, thread_limit = thread_limit, n
    return former


def num_threads():
    """The number that `set_num_threads` set."""
    return thread_limit


def simd_path():
    """The instruction set that arrays run on: ``avx512``, ``avx2``, ``128`` or ``scalar``.

    It is the widest that the processor has, unless ``FROSTPROP_SIMD`` names a narrower one.
    """
    return kernel.frostprop_simd_path().decode()


cdef read_environment():
    setting = os.environ.get("FROSTPROP_SIMD", "")
    if setting not in ("", "scalar", "128", "avx2", "avx512"):
        raise ValueError(
            f"FROSTPROP_SIMD must be scalar, 128, avx2 or avx512, not {shown(setting)}"
        )
    setting = os.environ.get("FROSTPROP_NUM_THREADS", "").strip()
    if not setting:
        usable = getattr(os, "sched_getaffinity", None)
        setting = str(min(len(usable(0)) if usable else os.cpu_count() or 1, MOST_THREADS))
    if not (setting.isdecimal() and len(setting) < 9 and 1 <= int(setting) <= MOST_THREADS):
        raise ValueError(
            f"FROSTPROP_NUM_THREADS must be from 1 to {MOST_THREADS}, not {shown(setting)}"
        )
    set_num_threads(int(setting))


read_environment()


cpdef cnp.ndarray real_array(object value, object key):
    """The value as an array of some real type, copied only if it must be. `key` names it."""
    cdef cnp.ndarray array
    try:
        array = value if type(value) is cnp.ndarray else np.asarray(value)
    except ValueError as error:
        raise ValueError(f"the values of {key} do not form an array: {error}") from None
    cdef int kind = cnp.PyArray_TYPE(array)
    if cnp.PyTypeNum_ISFLOAT(kind) or cnp.PyTypeNum_ISINTEGER(kind) or kind == cnp.NPY_BOOL:
        return array
    numbers = np.empty(np.shape(array))
    for index, item in np.ndenumerate(array):
        if kind != cnp.NPY_OBJECT or np.iscomplexobj(item) or not hasattr(item, "__float__"):
            raise TypeError(f"{key} must be real numbers, not {shown(array.item(index))}")
        try:
            numbers[index] = float(item)
        except OverflowError:
            numbers[index] = np.inf if item > 0 else -np.inf
        except TypeError:  # such as an array inside the array
            raise TypeError(f"{key} must be real numbers, not {shown(item)}") from None
    return numbers


cdef bint is_strided(cnp.ndarray array, Py_ssize_t states, Py_ssize_t *stride):
    """Whether the kernel can read the array in place, and if so its stride in doubles."""
    if cnp.PyArray_TYPE(array) != cnp.NPY_DOUBLE or not cnp.PyArray_ISBEHAVED_RO(array):
        return False
    if cnp.PyArray_SIZE(array) == 1:
        stride[0] = 0
        return True
    if cnp.PyArray_SIZE(array) != states:
        return False
    if cnp.PyArray_NDIM(array) == 1:
        stride[0] = cnp.PyArray_STRIDE(array, 0) // <Py_ssize_t>sizeof(double)
        return cnp.PyArray_STRIDE(array, 0) % <Py_ssize_t>sizeof(double) == 0
    stride[0] = 1
    return cnp.PyArray_IS_C_CONTIGUOUS(array)


cdef Py_ssize_t stride_of(cnp.ndarray buffer):
    return cnp.PyArray_STRIDE(buffer, 0) // <Py_ssize_t>sizeof(double)


cdef cnp.ndarray output_buffer(tuple shape, object out, list inputs):
    """Where the kernel writes: in the caller's `out` if it can, or else in a new array."""
    if out is None:
        return np.empty(shape)
    if not isinstance(out, cnp.ndarray) or hasattr(out, "mask") or hasattr(out, "to"):
        raise TypeError(f"out must be a plain NumPy array, not {type(out).__name__}")
    if out.dtype != np.float64:
        raise TypeError(f"out must hold float64, not {out.dtype}")
    if out.shape != shape:
        raise ValueError(f"out has the shape {out.shape}, and the result has {shape}")
    if not out.flags.writeable:
        raise ValueError("out is read-only")
    overlaps = any([np.may_share_memory(out, given) for given in inputs])
    return out if cnp.PyArray_ISCARRAY(out) and not overlaps else np.empty(shape)


cdef object copied_to_out(cnp.ndarray result, object out):
    if out is None or out is result:
        return result
    np.copyto(out, result)
    return out


@cython.final
cdef class Outputs:
    """One key, or a sequence of keys, which adds a last axis to the result.

    `find` turns a name into its key, if the keys are not those of a fluid.
    """

    def __cinit__(self, output, find=None):
        several = isinstance(output, (list, tuple, cnp.ndarray))
        self.names = tuple(output) if several else (output,)
        self.count = len(self.names)
        self.axis = (self.count,) if several else ()
        self.keys = <kernel.frostprop_key *>PyMem_Malloc(self.count * sizeof(kernel.frostprop_key))
        if not self.keys:
            raise MemoryError
        for k, name in enumerate(self.names):
            self.keys[k] = key_of(name) if find is None else find(name)

    def __dealloc__(self):
        PyMem_Free(self.keys)


cdef class Question:
    """What a call asks of the kernel: `outputs`, from the inputs that `names` lists.

    Each kind of call says how the kernel answers it. `answer` does the rest.
    """

    cdef int solve_one(self, const double *given, double *values) noexcept:
        """Solve one state, and return its status."""
        return kernel.FROSTPROP_BAD_ARGUMENT

    cdef int solve_many(
        self, size_t states, const double **columns, const Py_ssize_t *strides, size_t count,
        const kernel.frostprop_key *keys, double *values, uint8_t *statuses,
    ) noexcept nogil:
        """Solve the states of some strided columns, and return the first status."""
        return kernel.FROSTPROP_BAD_ARGUMENT

    cdef check(self):
        """Raise if the kernel does not take these inputs and outputs."""
        raise NotImplementedError

    cdef str explain(self, const double *given, int status):
        """Why a state has this status."""
        raise NotImplementedError


@cython.final
cdef class ArrayCall:
    """One call on arrays. Each thread takes the next chunk until none is left."""

    cdef int compute(
        self, Py_ssize_t start, Py_ssize_t states, const double **columns, const Py_ssize_t *strides
    ) except -1:
        cdef uint8_t statuses[CHUNK]
        cdef Question question = self.question
        cdef size_t count = question.outputs.count
        cdef const kernel.frostprop_key *keys = question.outputs.keys
        cdef double *values = <double *>cnp.PyArray_DATA(self.result) + start * count
        cdef int status
        if self.rows is not None:
            columns[0] = <double *>cnp.PyArray_DATA(self.rows) + start * (
                cnp.PyArray_DIM(self.rows, cnp.PyArray_NDIM(self.rows) - 1)
            )
        with nogil:
            status = question.solve_many(states, columns, strides, count, keys, values, statuses)
        if status >= kernel.FROSTPROP_BAD_ARGUMENT:
            raise MemoryError(status_text(status))  # the call itself was checked before
        if status:
            self.count_failures(start, states, statuses)
        return 0

    cdef int count_failures(
        self, Py_ssize_t start, Py_ssize_t states, const uint8_t *statuses
    ) except -1:
        cdef Py_ssize_t counts[256]
        cdef Py_ssize_t i
        for i in range(256):
            counts[i] = 0
        for i in range(states):
            counts[statuses[i]] += 1
            if statuses[i] > kernel.FROSTPROP_NAN_INPUT and start + i < self.first_failure:
                self.first_failure, self.first_status = start + i, statuses[i]
        for i in range(kernel.FROSTPROP_NAN_INPUT + 1, 256):
            if counts[i]:
                self.failures[i] = self.failures.get(i, 0) + counts[i]
        return 0

    cdef int work(self) except -1:
        cdef Py_ssize_t start, stop, k
        cdef const double *columns[MOST_INPUTS]
        cdef Py_ssize_t strides[MOST_INPUTS]
        cdef cnp.ndarray column
        iterator = None if self.buffered is None else self.buffered.copy()
        while self.taken < self.states:
            start = self.taken
            stop = self.taken = min(start + self.chunk, self.states)
            if iterator is None:
                for k, column in enumerate(self.inputs):
                    columns[k] = <double *>cnp.PyArray_DATA(column) + start * self.strides[k]
                self.compute(start, stop - start, columns, self.strides)
            else:
                iterator.iterrange = (start, stop)
                with np.errstate(all="ignore"):
                    for buffers in iterator:
                        for k, column in enumerate(buffers):
                            columns[k] = <double *>cnp.PyArray_DATA(column)
                            strides[k] = stride_of(column)
                        self.compute(start, cnp.PyArray_SIZE(column), columns, strides)
                        start += cnp.PyArray_SIZE(column)
            PyErr_CheckSignals()
        return 0

    def work_in_thread(self):
        """The work of every thread but the caller's."""
        try:
            self.work()
        except BaseException as raised:
            self.error, self.taken = raised, self.states

    cdef int run(self) except -1:
        # Threads last for one call, so there is no pool for a fork to break.
        cdef Py_ssize_t threads = min(thread_limit, self.states // (CHUNKS_PER_THREAD * self.chunk))
        self.failures, self.first_failure = {}, self.states
        if threads < 2 or collector.get() is not None:
            return self.work()
        import threading

        helpers = []
        try:
            for _ in range(threads - 1):
                helper = threading.Thread(target=self.work_in_thread, name="frostprop")
                try:
                    helper.start()
                except RuntimeError:  # the system has no more threads to give
                    break
                helpers.append(helper)
            self.work()
        finally:
            self.taken = self.states
            for helper in helpers:
                helper.join()
        if self.error is not None:
            raise self.error
        return 0

    cdef dict causes(self):
        return {status_text(status): count for status, count in self.failures.items()}

    cdef str headline(self):
        """What goes before the explanation of the first failure."""
        if not self.shape:
            return ""
        index = ", ".join([str(k) for k in np.unravel_index(self.first_failure, self.shape)])
        count = sum(self.failures.values())
        verb = "has" if count == 1 else "have"
        return f"{count} of {self.states} states {verb} no answer. The first is at [{index}]: "


cdef ArrayCall run_on_inputs(
    Question question, list inputs, tuple shape, cnp.ndarray result, cnp.ndarray rows
):
    cdef ArrayCall call = ArrayCall.__new__(ArrayCall)
    call.question, call.inputs, call.shape, call.result = question, inputs, shape, result
    call.rows, call.chunk = rows, SLOW_CHUNK if question.is_slow else CHUNK
    call.states = 1
    for length in shape:
        call.states *= length
    cdef bint in_place = True
    cdef Py_ssize_t k
    for k in range(rows is not None, len(inputs)):
        in_place = in_place and is_strided(inputs[k], call.states, &call.strides[k])
    if call.states and not in_place:
        call.buffered = np.nditer(
            inputs,
            flags=["buffered", "external_loop", "ranged", "delay_bufalloc"],
            # Not "contig": with it, numpy 1.24 gives garbage for a scalar that it must convert.
            op_flags=[["readonly", "aligned", "nbo"]] * len(inputs),
            op_dtypes=[np.float64] * len(inputs),
            casting="same_kind",
            order="C",
            buffersize=call.chunk,
        )
    call.run()
    return call


cdef bint is_bare(object value) except -1:
    """Whether the value is sure to have no labels, mask or unit."""
    if type(value) is cnp.ndarray:
        return cnp.PyArray_TYPE(<cnp.ndarray>value) != cnp.NPY_OBJECT
    if PyFloat_Check(value) or type(value) is int:
        return True
    if type(value) is list or type(value) is tuple:
        for item in value:
            if not (PyFloat_Check(item) or type(item) is int):
                return False
        return True
    return isinstance(value, cnp.generic)


cdef int report_answer(Question question, const double *given, int status, object errors) except -1:
    """Raise or warn about one state's status, as `errors` asks. NaN in gives NaN out, silently."""
    cdef Policy policy = policy_of(errors, RAISE)
    if status > kernel.FROSTPROP_NAN_INPUT:
        question.check()
        if status >= kernel.FROSTPROP_BAD_ARGUMENT:
            raise MemoryError(status_text(status))  # all that the check cannot find
        if policy != IGNORE:
            raise_or_warn(policy, question.explain(given, status), {status_text(status): 1})
    return 0


cdef tuple broadcast_shape(tuple names, list inputs):
    shape = ()
    for given in inputs:
        other = given.shape
        if other and other != shape:
            try:
                shape = np.broadcast_shapes(shape, other) if shape else other
            except ValueError:
                *most, last = [f"{name} {array.shape}" for name, array in zip(names, inputs)]
                raise ValueError(
                    f"the shapes of {', '.join(most)} and {last} do not broadcast together"
                ) from None
    return shape


cdef object answer(Question question, tuple values, object errors, object out):
    """Answer a question on values without labels or units, of any shape."""
    cdef Py_ssize_t k, count = len(values)
    cdef list inputs = [real_array(values[k], question.names[k]) for k in range(count)]
    cdef tuple axis = question.outputs.axis
    cdef cnp.ndarray result
    cdef double given[MOST_INPUTS]
    cdef int dimensions = 0
    for k in range(count):
        dimensions += cnp.PyArray_NDIM(inputs[k])
    if not dimensions:
        result = output_buffer(axis, out, inputs)
        for k in range(count):
            given[k] = float(inputs[k])
        status = question.solve_one(given, <double *>cnp.PyArray_DATA(result))
        report_answer(question, given, status, errors)
        return copied_to_out(result, out) if axis or out is not None else float(result)

    cdef Policy policy = policy_of(errors, WARN)
    question.check()
    shape = broadcast_shape(question.names, inputs)
    result = output_buffer(shape + axis, out, inputs)
    cdef ArrayCall call = run_on_inputs(question, inputs, shape, result, None)
    if call.failures and policy != IGNORE:
        for k in range(count):
            given[k] = np.broadcast_to(inputs[k], shape).flat[call.first_failure]
        message = question.explain(given, call.first_status)
        raise_or_warn(policy, call.headline() + message, call.causes())
    return copied_to_out(result, out)
