#pragma once

#include "formats/charts/result_series.hpp"
#include "studies/sweep/compare.hpp"
#include "studies/transient/simulation.hpp"

namespace emnet {

/// Over the argument that joins the rows into the fewest curves, with a curve for each value of the others.
std::vector<Chart> sweep_charts(const ResultSeries& series);

/// The same with the reference's points, and then each row's error. `points` are the reference's rows.
std::vector<Chart> comparison_charts(const Model& model, const Points& points, const Table& reference,
                                     const Comparison& comparison);

/// A long run is thinned to its peaks and troughs.
std::vector<Chart> waveform_charts(const Simulation& simulation, ResultSeries series);

}  // namespace emnet
