// The machine's loop over the concrete domain, with every transition inlined into it, which saves a quarter
// of a run. The rare and large ones are `noinline`, which leaves the registers to the others. It has a folder
// of its own so that the unity build gives it nothing but headers to inline.

#include "semantics/concrete/domain.hpp"
#include "semantics/machine/transitions.hpp"

namespace pqm {

template __attribute__((flatten)) concrete::Value Machine<concrete::Domain>::run();

}  // namespace pqm
