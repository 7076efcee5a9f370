#pragma once

#include <string>

#include "analyzer/report/illustrations.hpp"

namespace pqm::document {

/// An HTML `figure` with the plot as inline SVG, and its legend. The page's style sheet gives the colours.
std::string figureOf(const illustrate::Plot& plot);

}  // namespace pqm::document
