"""What a wrong count is said to be, each beside a right twin."""

import ctypes

import pytest

import crossval

PRIME = 10**9 + 7


def triangle(n):
    return (n + 1) * (n + 2) // 2


def reason_for(cli, n, answer, *flags, code=1):
    found = cli.json("compare", 1, 1, 1, n, "--command", f"echo {answer}", *flags, code=code)
    return found["results"]["command"]["reason"]


@pytest.mark.parametrize(
    ("n", "held", "said"),
    [
        (70_000, lambda count: ctypes.c_int32(count).value, "the count cut to a signed 32-bit integer"),
        (120_000, lambda count: ctypes.c_uint32(count).value, "the count cut to an unsigned 32-bit integer"),
        (92_682, lambda count: ctypes.c_int32(count).value, "the count cut to a 32-bit integer"),
        (5 * 10**9, lambda count: ctypes.c_int64(count).value, "the count cut to a signed 64-bit integer"),
        (300, lambda count: ctypes.c_int16(count).value, "the count cut to a signed 16-bit integer"),
        (70_000, lambda count: min(count, 2**31 - 1), "the largest signed 32-bit integer"),
        (10**10, lambda count: int(float(count)), "as when a double is rounded above 2^53"),
    ],
)
def test_a_count_that_a_machines_number_spoils_is_named(cli, n, held, said):
    assert said in reason_for(cli, n, held(triangle(n)))
    assert reason_for(cli, n, triangle(n), code=0) == ""


@pytest.mark.parametrize(
    ("n", "error"),
    [(70_000, 1), (70_000, 2**32), (10**10, 2), (10**10, 10**15 + 1), (10**16, -1), (10**10, 1), (10**160, -1)],
    ids=range(7),
)
def test_another_wrong_count_is_not_put_down_to_overflow(cli, n, error):
    answer = triangle(n) + error
    assert reason_for(cli, n, answer).split(";")[0] == f"it counts {answer}, but there are {triangle(n)}"
    assert "its answer is" not in reason_for(cli, n, answer)


@pytest.mark.parametrize("answer", [1000006281, 6274 + 2 * PRIME, 6274 - PRIME])
def test_a_count_that_is_not_reduced(cli, answer):
    said = reason_for(cli, 44720, answer, "--modulo", "10^9+7")
    right = "the count is right" if answer == triangle(44720) else "its answer is congruent"
    assert said.endswith(f"{right} but not reduced: modulo 1000000007, it should be 6274")
    assert f"there are {answer}" not in said
    assert reason_for(cli, 44720, 6274, "--modulo", "10^9+7", code=0) == ""
    assert "not reduced" not in reason_for(cli, 44720, answer + 1, "--modulo", "10^9+7")


def test_no_hint_asks_to_add_nothing():
    def counts_of_coins(p, q, l, n):
        return crossval.solve(p, q, l, n)

    (result,) = crossval.compare(2, 3, 5, 10, plugins=[counts_of_coins], coin_lists=True)["results"].values()
    assert result["verdict"] == "invalid"
    assert "hint" not in result
