"""A parameter that a method gains does not change a config that was written without it."""

import sketchlab

PSD = {"generator": "spectrum", "rows": 30, "psd": True}


def test_a_swept_q_that_is_meant_for_another_method_leaves_nystrom_alone(lab):
    def cells(entry, **sweep):
        trials = lab.run_task("low_rank", PSD, {"method": "rsvd"}, {"method": "nystrom", **entry},
                              sweep={"k": 3, **sweep})
        return set(trials.query("method == 'nystrom'").cell)

    plain = cells({})
    assert cells({}, q=[0, 2]) == plain
    assert cells({"krylov": False}, q=[0, 2]) == cells({"q": [0, 2]}) > plain


def test_a_function_keeps_its_own_parameter_of_that_name():
    def mine(a, k, q, order):
        return a[:, :k] * (q + order), a[:k]

    trials = sketchlab.run({"seeds": 1, "matrices": [PSD], "algorithms": [
        {"method": mine, "judge_as": "nystrom", "k": 2,
         "parameters": {"q": 0.5, "order": -0.5}}]}).trials
    assert list(trials.status) == ["ok"] and list(trials.q) == [0.5]
