"""For each guarantee, a case in which it is sharp and a fault that it refutes."""

from dataclasses import dataclass, field

POLY = {"generator": "spectrum", "rows": 64}
GAP = {**POLY, "decay": "formula", "sigma": "j <= 5 ? 1 : 0.001"}
STEP = {**GAP, "sigma": "j <= 5 ? 1 : 0.3"}
DIAGONAL = {**GAP, "vectors": "identity"}
PSD = {"psd": True}
HOSTILE = {"generator": "column_hostile", "cols": 200, "rank": 5}
SIGNS = {"generator": "formula", "rows": 64, "entry": "normal() > 0 ? 1 : -1"}
IDENTITY = {"generator": "spectrum", "rows": 32, "decay": "flat", "vectors": "identity"}
FACTORS = {"generator": "formula", "rows": 4, "cols": 16, "entry": "normal()",
           "right": {"generator": "formula", "rows": 16, "cols": 4, "entry": "normal()", "seed": 1}}
SPIKED = {"generator": "spiked", "rows": 200, "cols": 12, "strength": 3, "sparsity": 3,
          "covariance": True}
CLUSTERS = {"generator": "kernel", "rows": 40, "bandwidth": 0.3}
ORTHONORMAL = {"generator": "regression", "rows": 40, "cols": 4, "design": "conditioned",
               "condition": 1}
ILL = {**ORTHONORMAL, "rows": 200, "condition": 1e6}
DRAWS = "mix=0.0 replacement=false truncate=false"


def design(rows, cols, **more):
    return {"generator": "regression", "rows": rows, "cols": cols, **more}


def points(count, dimension):
    return {"generator": "formula", "rows": count, "cols": dimension, "entry": "normal()"}


@dataclass
class Case:
    """`seen` is the range of observed / bound, raised to `power`. The fault may take other `keys`
    of the algorithm, and another matrix."""

    guarantee: str
    metric: str
    matrix: dict
    algorithm: dict
    seen: tuple
    fault: str
    power: int = 1
    task: str = "low_rank"
    seeds: int = 300
    keys: dict = field(default_factory=dict)
    hard: dict = None
    metrics: tuple = ()

    def verdicts(self, lab, matrix, algorithm, **options):
        sweep = {"k": 5} if self.task == "low_rank" else None
        config = lab.config(task=self.task, seeds=self.seeds, matrices=[matrix], sweep=sweep,
                            algorithms=[algorithm], metrics=["default", *self.metrics])
        lab.call("run", config, "--out", "out", "--no-report", **options)
        return lab.verdicts(self.guarantee).query("metric == @self.metric")


def method(name, **parameters):
    return {"method": name, **parameters}


SPECTRAL, FROBENIUS, TRACE = "spectral_error", "frobenius_error", "trace_error"
FINDER = method("range_finder", p=5)
EXACT, NEAR = (1 - 1e-9, 1 + 1e-9), (0.95, 1.05)
CASES = [
    Case("gaussian_spectral", SPECTRAL, GAP, FINDER, (0.45, 0.65), "p=0", 2),
    Case("gaussian_spectral", SPECTRAL, GAP | PSD, method("nystrom", p=5), (0.45, 0.65), "p=0"),
    Case("angle_structural", "subspace_angle", GAP, FINDER, (0.97, 1), "q=0", keys={"q": 1}),
    Case("angle_structural", "singular_value_error", GAP, FINDER, (0.95, 1), "times=0.99"),
    Case("angle_structural", "angle_sines", GAP, FINDER, (0.97, 1), "q=0", keys={"q": 1},
         metrics=["angle_sines"]),
    Case("leave_one_out", "loo_error", POLY, FINDER, NEAR, "sketch=srht", 2,
         hard=IDENTITY | {"rows": 12}),
    Case("leave_one_out", "loo_ratio", POLY, FINDER, NEAR, "sketch=srht", hard=IDENTITY),
    Case("single_pass_structural", FROBENIUS, POLY, method("single_pass_svd", p=5), EXACT,
         "core=fit_leading"),
    Case("single_pass_structural", SPECTRAL, POLY, method("generalized_nystrom", p=5), (0.9, 1),
         "times=3.0", 2, metrics=["pass_spectral_bound"]),
    Case("single_pass_structural", FROBENIUS, POLY, method("three_sketch_svd", sketch="srht"),
         EXACT, "times=0.9"),
    Case("single_pass_structural", "range_error", GAP, method("single_pass_svd", p=5, core="fit"),
         (0.9, 1), "core=fit_leading k=4", 2),
    Case("generalized_nystrom", FROBENIUS, POLY, method("single_pass_svd", p=5), NEAR,
         "row_samples=16", 2),
    Case("generalized_nystrom", FROBENIUS, POLY | {"field": "complex"},
         method("generalized_nystrom", p=5), NEAR, "row_samples=12", 2, hard=POLY),
    Case("three_sketch", FROBENIUS, POLY, method("three_sketch_svd", p=5), NEAR,
         "core_samples=16", 2),
    Case("cx_structural", FROBENIUS, GAP, method("cx", samples=10, distribution="uniform"),
         (0.9, 1), "times=0.99", 2),
    Case("cx_structural", FROBENIUS, GAP, method("cx", samples=10, truncate=True), (0.97, 1), "k=4",
         2),
    Case("pivoted_qr_residual", FROBENIUS, POLY, method("pivoted_qr"), EXACT, "times=0.9"),
    Case("pivoted_qr_residual", "longest_residual_column", POLY, method("pivoted_qr"), (0.7, 1),
         f"as=cx samples=5 distribution=uniform {DRAWS}", hard=DIAGONAL),
    Case("pivoted_qr_growth", FROBENIUS, {"generator": "kahan", "rows": 6, "cosine": 0.999},
         method("pivoted_qr"), (0.84, 0.88), f"as=cx samples=5 distribution=uniform {DRAWS}",
         hard=DIAGONAL),
    Case("pivoted_qr_growth", TRACE,
         {"generator": "formula", "rows": 2, "entry": "1 + (i == j)/99"},
         method("greedy_cholesky", k=1, samples=1), (0.6, 1), "as=uniform_cholesky",
         hard=DIAGONAL | PSD | {"sigma": "j == 1 ? 1 : 1e-6"}),
    Case("interpolation_error", SPECTRAL, GAP, method("deim"), (0.97, 1), "k=4"),
    Case("interpolation_error", FROBENIUS, GAP, method("deim", basis="rsvd"), (0.2, 1),
         "times=0.9"),
    Case("dual_set_adaptive", FROBENIUS, HOSTILE,
         method("dual_set_cx", samples=20, adaptive_samples=60, truncate=True), (0.65, 0.85),
         "adaptive_samples=0", 2, seeds=60, keys={"adaptive_samples": 150}),
    Case("column_lower_bound", FROBENIUS, HOSTILE, method("pivoted_qr", k=10), EXACT, "as=svd"),
    Case("adaptive_rounds", FROBENIUS, HOSTILE, method("adaptive_cx", samples=30, truncate=True),
         (0.2, 1), "rounds=1", 2, keys={"k": 2, "samples": 60},
         hard=DIAGONAL | {"sigma": "j == 1 ? 1 : j == 2 ? 0.13 : 0"}),
    Case("srht_relative", FROBENIUS, DIAGONAL | {"rows": 1024, "sigma": "j == 1 ? 1 : 0.001"},
         method("rsvd", sketch="srht", k=1, p=599), (0.9, 0.97), "p=3", 2, seeds=50),
    Case("sketch_relative", FROBENIUS, DIAGONAL | {"rows": 256, "sigma": "j == 1 ? 1 : 0.001"},
         method("rsvd", sketch="countsketch", k=1, p=59), (0.55, 0.7), "sketch=uniform", 2,
         seeds=60),
    Case("cur_structural", FROBENIUS, GAP, method("cur", samples=10), EXACT, "core=intersection"),
    Case("cur_structural", SPECTRAL, GAP, method("cur", samples=10), (0.8, 1), "core=sampled", 2,
         metrics=["cur_spectral_bound"]),
    Case("cur_optimal", FROBENIUS, STEP, method("cur", samples=10), (0.3, 0.5),
         "distribution=uniform", 2, hard=DIAGONAL, keys={"samples": 30}),
    Case("sampled_spectrum", "sampled_spectrum_error", GAP, method("linear_time_svd"), (0.99, 1),
         None, 2),
    Case("sampled_spectrum", "gram_error", GAP, method("linear_time_svd"), (0.9, 1.1),
         "samples=10", 2),
    Case("sparsify_spectral", "sampling_spectral_error", SIGNS, method("sparsify"), (0.4, 0.55),
         "fraction=0.1", seeds=100),
    Case("completion_certificate", "nuclear_norm", {**POLY, "rows": 20, "rank": 2},
         method("complete", fraction=0.8), (0.9999, 1), "times=1.01", seeds=20),
    Case("completion_certificate", FROBENIUS, {**POLY, "rows": 20, "rank": 2},
         method("complete", fraction=0.8), (0, 1), "times=0.99", seeds=20),
    Case("nystrom_structural", SPECTRAL, GAP | PSD, method("nystrom", p=5, sketch="srht"),
         (0.95, 1), "times=0.9"),
    Case("nystrom_structural", TRACE, GAP | PSD, method("nystrom", p=5), (0.9, 1), "times=0.9"),
    Case("nystrom_structural", "negative_eigenvalue", GAP | PSD, method("rp_cholesky"), (0, 1),
         "times=1.01", metrics=["negative_eigenvalue"]),
    Case("nystrom_trace", TRACE, GAP | PSD, method("nystrom", p=5), (0.85, 0.95), "p=3"),
    Case("cholesky_step", TRACE, POLY | PSD, method("rp_cholesky", samples=10), (0.99, 1.01),
         "as=uniform_cholesky", hard=DIAGONAL | PSD, keys={"samples": 2}),
    Case("optimal_error", SPECTRAL, POLY, method("svd"), EXACT, "as=pivoted_qr"),
    Case("shift_limit", "shift_root", POLY, method("dash_svd", p=5, q=12), (0.97, 1), "p=3"),
    Case("cut_structural", FROBENIUS, GAP, method("dash_svd", p=5), (0.95, 1), "k=4", 2),
    Case("directions_shrink", FROBENIUS, POLY, method("frequent_directions", p=5), (0.5, 0.6),
         "k=1", 2),
    Case("directions_shrink", "covariance_error", POLY | {"cols": 11},
         method("frequent_directions", p=5), (0.3, 1), "p=0"),
    Case("interpolation_error", SPECTRAL, GAP, method("qdeim"), (0.97, 1), "times=0.9"),
    Case("interpolation_error", FROBENIUS, GAP, method("lupp_cx"), (0.1, 1), "times=0.9"),
    Case("arp_identity", FROBENIUS, POLY, method("arp"), (0.6, 1.2), "times=0.9", 2, hard=GAP),
    Case("arp_identity", "chosen_leverage", POLY, method("arp"), NEAR, "as=qdeim"),
    Case("adaptive_sampling", TRACE, GAP | PSD, method("block_rp_cholesky"), (0.4, 0.65),
         "times=0.9"),
    Case("cholesky_step", TRACE, POLY | PSD, method("accelerated_rp_cholesky", samples=10),
         (0.99, 1.01), "as=uniform_cholesky", hard=DIAGONAL | PSD, keys={"samples": 2}),
    Case("nystrom_trace", TRACE, STEP | PSD, method("nystrom", p=5, q=2, truncate=True), (0.97, 1),
         "q=0"),
    Case("krylov_expected", SPECTRAL, GAP | PSD, method("nystrom", p=5, q=2, krylov=True),
         (0.5, 0.9), "q=0"),
    Case("fourier_variance", FROBENIUS, CLUSTERS, method("fourier_features"), NEAR, "samples=14", 2,
         seeds=1000),

    Case("product_unbiased", "signed_error", POLY, method("sampled_product", samples=20), None,
         "times=0.9", task="product"),
    Case("product_unbiased", "signed_error", POLY,
         method("sketched_product", samples=32, sketch="srht"), None, "times=0.8", task="product"),
    Case("product_bernstein_tail", SPECTRAL, IDENTITY, method("sampled_product", samples=2000),
         (0.65, 0.8), "samples=500", task="product"),
    *(Case("structured_variance", FROBENIUS, FACTORS,
           method("sketched_product", samples=8, sketch=sketch), (0.94, 1.06), "samples=4", 2,
           task="product", seeds=4000)
      for sketch in ("countsketch", "sparse_sign", "srht", "fjlt", "achlioptas", "orthogonal",
                     "srft", "uniform", "sparse_stack")),
    Case("structured_variance", FROBENIUS, FACTORS,
         method("sketched_product", samples=8, sketch="srct"), (0.55, 0.8), "samples=2", 2,
         task="product", seeds=2000),
    Case("jl_distortion", "max_distortion", points(3, 1000),
         method("project", samples=200, sketch="orthogonal"), (0.45, 0.7), "samples=200 times=1.2",
         task="embedding", seeds=100),
    Case("jl_distortion", "max_distortion", points(3, 256),
         method("project", samples=200, sketch="fjlt", density=0.34), (0.55, 0.8),
         "density=0.001", task="embedding"),
    *(Case("jl_exact", "max_distortion", points(count, 100),
           method("project", samples=30, sketch=sketch), (0.93, 1.05), "times=1.1",
           task="embedding", seeds=3000)
      for count, sketch in ((2, "gaussian"), (20, "orthogonal"))),
    Case("gaussian_stretch", "stretch_error", points(200, 50), method("subspace", samples=200),
         (0.7, 0.8), "sketch=uniform replacement=true", task="embedding", seeds=100,
         hard=IDENTITY | {"rows": 200, "cols": 50}),
    Case("distortion_variance", "mean_distortion", points(20, 100),
         method("project", samples=30, sketch="countsketch"), (0.7, 0.85), "sketch=uniform",
         task="embedding", hard=IDENTITY | {"rows": 20, "cols": 1000}),
    Case("khatri_rao_variance", "mean_distortion", IDENTITY | {"cols": 1},
         method("subspace", samples=50, sketch="khatri_rao"), (0.9, 1.1), "sketch=gaussian", 2,
         task="embedding", seeds=6000),
    Case("leverage_law", "mean_ratio", design(200, 5, design="t3"), method("fast", samples=40),
         (0.98, 1.02), "samples=15", task="leverage"),
    Case("leverage_law", "score_error", design(200, 5, design="t3"),
         method("fast", samples=100, projections=50), (0.65, 1), "projections=5", task="leverage"),
    Case("exact_scores", "score_error", design(200, 5), method("exact"), None, "times=1.001",
         task="leverage", seeds=3),
    Case("orthogonal_residual", "residual_ratio", design(40, 5),
         method("sketch_solve", samples=20, sketch="orthogonal"), (0.98, 1.02), "sketch=gaussian",
         2, task="least_squares"),
    Case("srht_residual", "residual_ratio", design(32768, 2),
         method("sketch_solve", samples=16000, sketch="srht", epsilon=0.003), (0.998, 1),
         "samples=100", task="least_squares", seeds=40),
    Case("momentum_rate", "excess_residual", design(400, 3),
         method("iterative_sketching", iterations=1, sketch="gaussian"), (0.7, 0.92),
         "momentum=0.0", task="least_squares", keys={"iterations": 20}),
    Case("momentum_rate", "excess_residual", design(400, 3),
         method("fossils", iterations=1, sketch="gaussian"), (0.1, 1), "momentum=0.0",
         task="least_squares", keys={"iterations": 10}),
    Case("refinement_rate", "excess_residual", design(400, 3), method("spir", iterations=2),
         (0.5, 1), "iterations=1", task="least_squares"),
    *(Case("kaczmarz_rate", "solution_error", ORTHONORMAL,
           method("kaczmarz", iterations=6, distribution=name), seen, "iterations=2", 2,
           task="least_squares", seeds=2000, hard=ORTHONORMAL | {"noise": 0})
      for name, seen in (("length_squared", (0.93, 1.07)), ("uniform", (0.4, 1)))),
    Case("pcg_condition", "condition", GAP | PSD, method("nystrom_pcg", k=5, p=5, mu=0.1),
         (0.8, 1), None, task="linear_system", seeds=100),
    Case("pcg_condition", "energy_error", POLY | PSD, method("cg", mu=1, max_iterations=3),
         (0.3, 1), "times=0.9", task="linear_system", seeds=100),
    Case("residual_tolerance", "relative_residual", POLY | PSD,
         method("cg", mu=0.01, tolerance=1e-4), (0.9, 1), "tolerance=1e-3", task="linear_system",
         seeds=100),
    Case("nystrom_pp_variance", TRACE, POLY | PSD, method("nystrom_pp", samples=20), (0.92, 1.08),
         "times=1.1", 2, task="trace", seeds=4000),
    Case("low_rank_exact", TRACE, POLY | PSD | {"rank": 5}, method("nystrom_pp", samples=16), None,
         "samples=8", task="trace", seeds=100),
    Case("quadrature_bias", "largest_probe_error",
         POLY | PSD | {"decay": "formula", "sigma": "2.5 + 1.5*cos(3.14159*(j - 1)/63)"},
         method("lanczos_quadrature", samples=30, steps=3), (0.35, 1), "steps=1", task="trace"),
    *(Case("diagonal_variance", "diagonal_error", POLY,
           method("bks_diagonal", samples=8, sketch=sketch), NEAR, "samples=6", 2, task="diagonal",
           seeds=1000)
      for sketch in ("rademacher", "gaussian", "orthogonal", "sparse_stack", "srht")),
    Case("trace_unbiased", "estimate", POLY | PSD, method("xdiag", samples=20), (0.98, 1.02),
         "times=1.1", task="diagonal"),
    Case("low_rank_exact", "diagonal_error", POLY | {"rank": 4},
         method("xdiag", samples=16, sketch="gaussian"), None, "samples=8", task="diagonal",
         seeds=100),
    Case("preconditioned_condition", "condition", ILL, method("cqrrpt"), (0.999, 1.001),
         "times=2.0", task="qr", seeds=30),
    Case("qr_stability", "orthogonality_loss", ILL, method("householder_qr"), None,
         "as=cholesky_qr", task="qr", seeds=2),
    Case("qr_stability", "relative_error", ILL, method("cqrrpt"), (0, 1), "tolerance=1e-3",
         task="qr", seeds=30),
    Case("full_accuracy", "solution_error", design(40, 5), method("exact"), None,
         "lambda=1e-6", task="least_squares"),
    Case("low_rank_exact", TRACE, POLY | PSD | {"rank": 9}, method("xnystrace", samples=10), None,
         "samples=9", task="trace", seeds=100),
    Case("low_rank_exact", TRACE, POLY | {"rank": 3}, method("hutch_pp", samples=30), None,
         "as=hutchinson", task="trace", seeds=100),
    *(Case("hutchinson_variance", TRACE, {**POLY, "rows": 16, "psd": True},
           method("hutchinson", samples=8, sketch=sketch), (0.92, 1.08), "samples=4", 2,
           task="trace", seeds=6000)
      for sketch in ("countsketch", "srht", "fjlt", "orthogonal", "srft", "uniform")),
    Case("trace_unbiased", "estimate", POLY | PSD, method("hutch_pp", samples=30, sketch="srht"),
         (0.99, 1.01), "times=1.1", task="trace"),
    Case("count_sketch_heavy", "max_error", {"generator": "zipf", "rows": 200, "exponent": 2},
         method("count_sketch", width=64, depth=61), (0, 1), "depth=1", task="frequency", seeds=60),
    Case("lanczos_polynomial", "eigenvalue_error", {**POLY, "rows": 4, "psd": True, "rate": 0.1},
         method("lanczos", iterations=2), (0.3, 1.1), "iterations=0", task="eigen", seeds=1000),
    Case("sparse_optimal", "rayleigh_quotient", SPIKED,
         method("truncated_power", iterations=50, sparsity=3), EXACT, None, task="eigen"),
    Case("sparse_curvature", "planted_sine", SPIKED | {"seed": "trial", "strength": 10},
         method("exhaustive_sparse", sparsity=3), (0.45, 1), "sparsity=2", task="eigen"),
]
