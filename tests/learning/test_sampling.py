import numpy as np
import pytest
import scipy.sparse as sp

import optlab

STOCHASTIC = ["sgd", "adagrad", "rmsprop", "adam", "svrg", "saga"]


def visits(losses, epochs, **options):
    """The terms whose gradients SGD asks for between its first and last look at the whole sum."""
    seen = []

    def jac(x, i):
        seen.append(i)
        return [1.0]

    problem = optlab.finite_sum(lambda x, i: losses[i], len(losses), [0.0], jac)
    run = optlab.minimize(problem, method="sgd", step=1.0, epochs=epochs, tol=0, **options)
    return np.array(seen[2 * len(losses) : -len(losses)]), run


def test_reshuffling_visits_each_term_once_an_epoch_in_a_new_order():
    seen, run = visits(np.ones(30), 3, batch_size=7)
    epochs = seen.reshape(3, 30)
    assert (np.sort(epochs) == np.arange(30)).all()
    assert not np.array_equal(epochs[0], epochs[1])
    assert (run.nit, run.epochs) == (15, 3)
    assert run.x == pytest.approx([-3 * 30 / 7])  # the short batch takes a short step


def test_sampling_with_replacement_is_uniform_and_repeats():
    seen, _ = visits(np.ones(1000), 4, sampling="replacement")
    assert np.unique(seen[:1000]).size == pytest.approx(1000 * (1 - 1 / np.e), abs=40)
    assert np.bincount(seen // 250) == pytest.approx([1000] * 4, abs=100)


def test_sampling_by_loss_favours_large_losses_and_stays_unbiased():
    seen, run = visits(np.repeat([9.0, 1.0], 500), 4, sampling="loss")
    assert np.mean(seen < 500) == pytest.approx(0.5 * 0.9 + 0.25, abs=0.03)
    assert run.x[0] / run.nit == pytest.approx(-1, abs=0.03)


def test_running_loss_is_a_mean_or_an_exponential_average(table):
    X, y, _ = table(10)
    options = {
        "method": "sgd",
        "step": 0.1,
        "epochs": 1,
        "sampling": "cyclic",
        "record_every": 1,
        "trace": True,
    }
    run = optlab.minimize(optlab.least_squares(X, y), **options)
    losses = ((X * run.trace.x[:-1]).sum(1) - y) ** 2 / 2
    assert run.trace.running_loss[1:] == pytest.approx(losses.cumsum() / np.arange(1, 11))
    smooth = losses[0]
    for loss in losses[1:]:
        smooth = 0.75 * smooth + 0.25 * loss
    assert optlab.minimize(
        optlab.least_squares(X, y), smoothing=0.25, **options
    ).running_loss == pytest.approx(smooth)


@pytest.mark.parametrize("method", STOCHASTIC)
@pytest.mark.parametrize("sampling", ["reshuffle", "replacement", "loss"])
def test_a_seed_fixes_the_run_however_it_is_watched_or_stored(table, method, sampling):
    X, _, signs = table(50, 150, 0.02)

    def run(data, **options):
        problem = optlab.logistic(data, signs, 0.01, 0.001, intercept=True)
        return optlab.minimize(problem, method=method, epochs=3, sampling=sampling, **options).x

    x, points = run(sp.csr_array(X), seed=5), []
    assert np.array_equal(x, run(sp.csr_array(X), seed=5, trace=True, record_every=7, callback=points.append))
    assert len(points) > 3
    assert run(X, seed=5) == pytest.approx(x, abs=1e-9)
    assert run(X, seed=6) != pytest.approx(x, abs=1e-6)


def test_a_trace_has_a_row_an_epoch(table):
    X, _, signs = table(100)
    run = optlab.minimize(
        optlab.logistic(X, signs), method="sgd", batch_size=32, epochs=5, step=0.01, trace=True
    )
    assert list(run.trace.epoch) == [0, 1, 2, 3, 4, 5]
    assert list(run.trace.k) == [0, 4, 8, 12, 16, 20]
    assert (run.trace.f[-1], run.status) == (run.fun, "max_iter")


def _squared_error(x, i):
    return (x[0] + x[1] * i / 10 - np.sin(i)) ** 2


@pytest.mark.parametrize("method", ["auto", "saga", "svrg", "rprop", "fista", "sgd", "adam"])
def test_the_users_own_finite_sum_is_trained(method):
    run = optlab.minimize(optlab.finite_sum(_squared_error, 10, [0, 0]), method=method)
    noisy = method in ("sgd", "adam")
    assert run.success != noisy
    assert run.x == pytest.approx(
        np.polyfit(np.arange(10) / 10, np.sin(np.arange(10)), 1)[::-1], abs=0.1 if noisy else 1e-6
    )
    assert ("estimated" in run.message) == (method in ("saga", "svrg", "sgd"))


def test_an_error_in_the_users_term_reaches_them():
    def jac(x, i):
        if x[0] < 0.5:
            raise KeyError("mine")
        return 2 * x

    with pytest.raises(KeyError, match="mine"):
        optlab.minimize(optlab.finite_sum(lambda x, i: x @ x, 5, [1.0], jac), method="sgd", step=0.1)
