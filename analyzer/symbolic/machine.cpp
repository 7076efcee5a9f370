#include "analyzer/symbolic/domain.hpp"
#include "semantics/machine/transitions.hpp"

template class pqm::Machine<pqm::symbolic::Domain>;
