"""Times the peers on a job from standard input. It runs in their environment, without Resurs."""

import json
import sys
import time
import warnings
from importlib.metadata import version

import lifelines
import numpy as np
import surpyval
from relife.lifetime_models import Weibull
from relife.policies import AgeReplacementPolicy


def relife_fit(times, failed):
    results = Weibull().fit(times, event=failed).fitting_results
    shape, rate = results.optimal_params
    return shape, 1 / rate, np.sqrt(results.covariance_matrix[0, 0])


def surpyval_fit(times, failed):
    model = surpyval.Weibull.fit(times, c=(~failed).astype(int))
    return model.beta, model.alpha, np.sqrt(model.hess_inv[1, 1])


def lifelines_fit(times, failed):
    model = lifelines.WeibullFitter().fit(times, failed)
    return model.rho_, model.lambda_, np.sqrt(model.variance_matrix_.iloc[1, 1])


def relife_age(shape, scale, failure_cost):
    policy = AgeReplacementPolicy(Weibull(shape, 1 / scale))
    return policy.compute_optimal_ar(cf=failure_cost, cp=1.0)


def timed(peer, work, cases):
    def attempt(case):
        try:
            return np.ravel(work(*case)).tolist()
        except RuntimeError:
            return None

    attempt(cases[0])
    start = time.process_time()
    answers = [attempt(case) for case in cases]
    seconds = time.process_time() - start
    return {"peer": f"{peer} {version(peer)}", "seconds": seconds, "answers": answers}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    job = json.load(sys.stdin)
    samples = list(zip(np.array(job["times"]), np.array(job["failed"]), strict=True))
    fitters = {"relife": relife_fit, "surpyval": surpyval_fit, "lifelines": lifelines_fit}
    fits = [timed(peer, work, samples) for peer, work in fitters.items()]
    json.dump({"fits": fits, "ages": [timed("relife", relife_age, job["parts"])]}, sys.stdout)
