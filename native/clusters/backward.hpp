// The derivative of the recursion of ratios.hpp by each item's factor, for all the items at once.
//
// An item's term in a call has a credit: that of the term above, over the call's 1 - P, times the term itself. So a
// root's recursion is written down as it runs, and read backward. The items' credits are the sums of their terms'.
#pragma once

#include "clusters/arithmetic.hpp"
#include "clusters/words.hpp"

namespace pc::clusters {

// The rows of `Credits` that come from the roots among begin..end-1, or from every stride-th of them. It takes either
// the mixed roots, and gives all the monomials, or the others, and gives the powers of the first variable.
Vec<u64> credit_roots(Workspace& space, Arithmetic& series, int begin, int end, int stride, bool mixed);

}  // namespace pc::clusters
