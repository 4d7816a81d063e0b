destination: site
template:
  bootstrap: 5

reference:
  - title: Start here
    contents: [relitest-package, read_test_log, unused_columns, reliability, print.relitest_result, report]
  - title: Corrective action
    contents:
      - fit_corrective
      - starts_with("corrective_")
      - combine_phases
      - simulate.relitest_corrective
  - title: Reliability growth
    contents: [fit_growth, growth_test, growth_curves, growth_goal, goodness_of_fit, barlow_scheuer]
  - title: Stress and strength
    contents: [fit_stress_strength, starts_with("stress_strength_"), mann_whitney_reliability]
  - title: When to stop testing
    contents: [starts_with("sequential_"), decide, continuation_set, stopping_distribution]
  - title: Lives and load sharing
    contents:
      - fit_life
      - life_bounds
      - mean_life
      - plot.relitest_life
      - fit_load_share
      - starts_with("load_share_")
  - title: Planning
    contents: [demonstration_plan, growth_plan, wolman_plan]
  - title: Checking
    contents: [compare_models, coverage]

articles:
  - title: Guides
    navbar: ~
    contents: [relitest, programme, validation]
  - title: The four papers
    navbar: The four papers
    contents: [corrective, growth, stress-strength, life]
