"""Answering a request here, or as one job a modulus on an executor."""

from concurrent.futures import Executor, as_completed
from math import prod

from rpc.model.spec import Spec
from rpc.run.program import backend_for
from rpc.run.request import LARGEST_MODULUS, Answer, Progress, Request


def run(
    spec: Spec,
    choice: str,
    request: Request,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Answer:
    mod = request.mod
    if mod and mod > LARGEST_MODULUS:
        exact = run(spec, choice, request._replace(mod=None), executor, progress)
        return exact._replace(numbers=[number % mod for number in exact.numbers])
    backend = backend_for(spec, choice, request)
    if executor is None:
        return backend.answer(request, progress)

    moduli = [mod] if mod else _primes(backend.bits(request))
    jobs = [
        executor.submit(_job, spec, choice, request._replace(mod=m)) for m in moduli
    ]
    try:
        for job in as_completed(jobs):
            job.result()
            if progress:
                progress(1 / len(jobs))
    finally:
        for job in jobs:
            job.cancel()
    answers = [job.result() for job in jobs]
    if mod:
        return answers[0]
    return answers[0]._replace(numbers=_joined([a.numbers for a in answers], moduli))


def _job(spec: Spec, choice: str, request: Request) -> Answer:
    """The executor decides how many cores are busy, so a job takes one."""
    return backend_for(spec, choice, request, threads=1).answer(request)


def _primes(bits: int) -> list[int]:
    """Primes whose product exceeds 2^(bits + 1), which leaves room for a sign."""
    from sympy import prevprime

    primes = [int(prevprime(LARGEST_MODULUS))]
    while 61 * len(primes) <= bits + 1:
        primes.append(int(prevprime(primes[-1])))
    return primes


def _joined(rows: list[list[int]], moduli: list[int]) -> list[int]:
    """The numbers of least absolute value with the given residues."""
    whole = prod(moduli)
    basis = [whole // m * pow(whole // m, -1, m) for m in moduli]
    half = whole // 2
    return [
        (sum(map(int.__mul__, column, basis)) + half) % whole - half
        for column in zip(*rows, strict=True)
    ]
