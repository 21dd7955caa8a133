# Alfiany and Watanabe 2018, Figures 1 to 3: the parabolic canal. It is small enough for `quick`.

PRODUCTS.setdefault("alfiany2018", []).append(RESULTS / "canal" / "profiles.csv")


rule solve_canal:
    output:
        runs=RESULTS / "canal" / "runs.nc",
    log:
        LOGS / "alfiany2018" / "solve_canal.log",
    conda:
        ENV
    params:
        code=code("solve_canal.py"),
    script:
        "../scripts/solve_canal.py"


rule compare_canal:
    input:
        runs=rules.solve_canal.output.runs,
    output:
        profiles=RESULTS / "canal" / "profiles.csv",
        convergence=table("alfiany2018", "canal_convergence.csv"),
        collapse=table("alfiany2018", "canal_collapse.csv"),
        checks=checks("alfiany2018", "canal"),
    log:
        LOGS / "alfiany2018" / "compare_canal.log",
    conda:
        ENV
    params:
        code=code("compare_canal.py"),
    script:
        "../scripts/compare_canal.py"


rule plot_canal:
    input:
        runs=rules.solve_canal.output.runs,
    output:
        element=figure("alfiany2018", "figure_01.png"),
        start=figure("alfiany2018", "figure_02.png"),
        profiles=figure("alfiany2018", "figure_03.png"),
        collapse=figure("alfiany2018", "canal_collapse.png"),
    log:
        LOGS / "alfiany2018" / "plot_canal.log",
    conda:
        ENV
    params:
        code=code("plot_canal.py"),
    script:
        "../scripts/plot_canal.py"
