"""Every measured rate that an estimate uses. They steer the choice of a plan, and never change a count.

`python -m benchmarks rates` refits them, and with `--write` puts the new values here. For that, each rate has one line,
and a name that ends in its unit: `_SECONDS` of one core, `_BYTES`, or `_FACTOR` on a whole estimate. Read a rate as
`_rates.NAME` when the estimate is made, so that the benchmark can see which estimates depend on it.
"""

# search
SEARCH_STEP_SECONDS = 6.9e-9  # a candidate tried
SEARCH_INDUCED_STEP_SECONDS = 1.9e-8  # the same, with non-edges to test
SEARCH_VERTEX_BYTES = 30.0  # a host vertex
SEARCH_BY_VERTEX_FACTOR = 2.0  # counts by vertex, against a count
SEARCH_BY_EDGE_FACTOR = 2.5  # the same for counts by edge
SEARCH_WEIGHED_STEP_SECONDS = 8e-9  # a unit of work in a search with weights, factors or forced edges
SEARCH_WEIGHED_COPY_SECONDS = 1e-8  # a copy that it books, for each limb
SEARCH_ENDING_SECONDS = 1.5e-7  # a way to end a trail, listed
SEARCH_WEIGHED_SLOT_SECONDS = 5e-8  # a slot of the host, in laying out its input
SEARCH_SETUP_SECONDS = 3e-9  # a host vertex, as each task starts
SEARCH_BY_VERTEX_SETUP_SECONDS = 8e-9  # the same, with counts by vertex to clear and collect
SEARCH_COMPILING_SECONDS = 2e-5  # a pattern vertex compiled into a step
SEARCH_PROBING_SECONDS = 2e-3  # a pattern vertex, in probing one placing order
SEARCH_COMPARING_SECONDS = 4e-8  # a vertex of the ball around a root, in finding equal ones
GROWING_SLOT_SECONDS = 7.9e-9  # a slot looked at, in counting trees or connected graphs
GROWING_PATCH_FACTOR = 0.32  # connected sets, which are counted in machine words
GROWING_BY_VERTEX_FACTOR = 3.1  # counts by vertex, against a count
HALVES_VERTEX_SECONDS = 4.7e-9  # a vertex of a half, stored
HALVES_VERTEX_BYTES = 12.0  # a pattern vertex, for each half at the busiest root
HALVES_CYCLE_PAIR_SECONDS = 4.3e-12  # a vertex of a half, in testing a pair of a cycle's halves
HALVES_PATH_PAIR_SECONDS = 5e-12  # the same for a path's
TRIES_STEP_SECONDS = 1.7e-8  # a candidate tried, in growing a trie of a path's halves
TRIES_PAIR_SECONDS = 2e-11  # a pair of halves in the tries
TRIES_NODE_BYTES = 100.0  # a node of a trie at the busiest root

# clusters
CLUSTERS_STEP_SECONDS = 7.7e-8  # a step of the recursion on items
CLUSTERS_PLAIN_STEP_SECONDS = 3e-8  # the same on a bare graph, for independent sets and matchings
CLUSTERS_ROOT_SECONDS = 1e-7  # a root
CLUSTERS_LIMB_SECONDS = 2e-9  # a product of two limbs, at a root
CLUSTERS_VERTEX_SECONDS = 1e-7  # a host vertex, in laying out the kernel's input
CLUSTERS_VERTEX_BYTES = 60.0  # the same
CLUSTERS_FACTOR_SECONDS = 2e-7  # a vertex of an item, in finding its edges and its factor
CLUSTERS_SETUP_SECONDS = 5e-9  # a host vertex, as each task starts
CLUSTERS_TERM_SECONDS = 7e-7  # a term of a product of two series, in Python
CLUSTERS_TERM_BYTES = 4.0  # the same, in the kernel's lists of divisors
CLUSTERS_CONFLICT_SECONDS = 4e-8  # a slot of the conflict graph, built
CLUSTERS_CONFLICT_BYTES = 12.0  # the same
CLUSTERS_ATTEMPT_SECONDS = 3e-6  # a component drawn in sampling by rejection
CLUSTERS_DRAW_SECONDS = 1e-3  # a component drawn by counts, in Python
CLUSTERS_DRAW_TERM_SECONDS = 1e-6  # and a term of a product of two series there
ITEM_VERTEX_SECONDS = 3e-8  # a vertex of an item, stored
ITEM_VERTEX_BYTES = 30.0  # the same
ITEM_NEIGHBOUR_BYTES = 8.0  # if induced, the same for each host edge that a vertex has to its share

# tables
TABLES_NODE_SECONDS = 8e-7  # a step or join, however small
TABLES_TWIN_SECONDS = 2e-7  # one that equals an earlier one
TABLES_LIMB_SECONDS = 3.5e-9  # a limb added or multiplied along a link
TABLES_JOIN_FACTOR = 3.0  # a link of a join, whose table is not built in groups, against one of a step
TABLES_TOLL_SECONDS = 1e-8  # more for a link, with weights, factors or forced edges
TABLES_SPARSE_PRODUCT_SECONDS = 1e-10  # a pair of terms in a join of two series in the weight, which are mostly 0
TABLES_NODE_BYTES = 100.0  # a step or join
TABLES_KEPT_NODE_BYTES = 200.0  # and more if its table is kept
TABLES_KEPT_LINK_BYTES = 16.0  # a link of a kept table
TABLES_BY_VERTEX_FACTOR = 4.0  # counts by vertex, against a count
TABLES_TRACING_FACTOR = 1.5  # samples or a list, against a count
TABLES_ORDER_SECONDS = 6e-4  # an elimination order tried
TABLES_ORDER_SLOT_SECONDS = 5e-7  # and a vertex or slot of the host in it
TABLES_UNFOLDING_SECONDS = 4e-5  # a vertex of a lattice whose rows are found
TABLES_CUTTING_SECONDS = 8e-9  # a slot looked at for a separator
TABLES_ANNEALING_SECONDS = 3e-9  # a vertex looked at while an order is annealed
TABLES_WINDOW_SECONDS = 1e-3  # a window, in Python
TABLES_TERM_SECONDS = 3e-7  # and a term of a product of two series there
TABLES_LAYERED_VERTEX_BYTES = 40.0  # a host vertex, when the host is cut into layers
CHAINS_LINK_SECONDS = 1e-7  # a link between two states
CHAINS_PAIR_SECONDS = 4e-9  # a pair of states tested in a join
CHAINS_STATE_BYTES = 250.0  # a state, without its values
CHAINS_PRUNED_LINK_SECONDS = 1.5e-7  # a link, with its values, where the distance to pins prunes
CHAINS_PRUNED_NODE_SECONDS = 5e-6  # a step or join there, with its distances
COMPONENTS_LINK_SECONDS = 1.5e-7  # a link between two states
COMPONENTS_NOTES_FACTOR = 1.5  # one whose blocks have notes, against that
COMPONENTS_PAIR_SECONDS = 1.5e-9  # a pair of states tested in a join
COMPONENTS_STATE_BYTES = 460.0  # a state, without its values
PACKINGS_LINK_SECONDS = 4e-8  # a link between two states
PACKINGS_PAIR_SECONDS = 3e-10  # a pair of states tested in a join
PACKINGS_STATE_BYTES = 100.0  # a state, without its values
SEPARATIONS_LINK_SECONDS = 4e-7  # a link between two states
SEPARATIONS_PAIR_SECONDS = 2e-9  # a pair of states tested in a join
SEPARATIONS_STATE_BYTES = 400.0  # a state, without its values

# dense tables
DENSE_STATE_SECONDS = 1.5e-9  # a state, in a step
DENSE_WORD_SECONDS = 1.6e-9  # and a word of its value
DENSE_FRESH_BYTE_SECONDS = 1.6e-9  # a byte at the peak, which the system hands out anew as the tables grow
DENSE_PRODUCT_SECONDS = 3.5e-9  # a product of two coefficients, in a join
DENSE_LIMB_PRODUCT_SECONDS = 1.6e-9  # and of two limbs in it
DENSE_PACKING_NODE_SECONDS = 6e-5  # a step or join of a packing, however small
DENSE_PACKING_ROOT_SECONDS = 1.5e-6  # and its wiring, for the square root of its states
DENSE_COVER_FACTOR = 1.6  # the sums of a packing of edges or larger items, against those of an independent set
DENSE_BLOCK_STEP_SECONDS = 1.5e-4  # a step of a tree or connected graph, however small
DENSE_BLOCK_ROOT_SECONDS = 3.9e-6  # and its wiring, for the square root of its states
DENSE_BLOCK_FACTOR = 1.6  # its sums, against an independent set's
DENSE_CHAIN_STEP_SECONDS = 1.5e-4  # a step of a path or cycle, however small
DENSE_CHAIN_ROOT_SECONDS = 2e-6  # and its wiring, for the square root of its states
DENSE_CHAIN_FACTOR = 1.5  # its sums, against an independent set's

# ranks
RANKS_SLOT_SECONDS = 2.7e-6  # a vertex or slot, in drawing the network and laying out a sweep
RANKS_STEP_SECONDS = 2e-6  # a step of a train, however small
RANKS_TERM_SECONDS = 1.6e-8  # a term of a sparse matrix, read
RANKS_PRODUCT_SECONDS = 1.3e-9  # a product in the overlaps
RANKS_SUMMAND_SECONDS = 6.9e-8  # a row of an overlap, read or written
RANKS_RESIDUE_SECONDS = 1e-7  # a residue of a count by vertex or edge, on its way to a whole number
RANKS_STEP_BYTES = 160.0  # a step, with its share of the network and the sweep

# tiles
TILES_CUT_SECONDS = 1.5e-3  # a piece laid out, and cut or compared
TILES_SLOT_SECONDS = 1.5e-7  # and a vertex or slot of it
TILES_PLANNING_SECONDS = 1e-2  # a distinct piece planned

# determinant
DETERMINANT_PRODUCT_SECONDS = 1.7e-9  # a product in a front, under four primes
DETERMINANT_LINE_SECONDS = 4.1e-7  # a row or column, with its share of a pivot and of small fronts
DETERMINANT_LIMB_SECONDS = 6e-8  # a limb of a long factor, reduced
DETERMINANT_BY_EDGE_FACTOR = 2.3  # an elimination with derivatives, against one without
DETERMINANT_RESIDUE_SECONDS = 2.2e-6  # a count by edge, recovered from four more residues
DETERMINANT_RESIDUE_BYTES = 110.0  # the same
DETERMINANT_ENTRY_BYTES = 90.0  # an entry of the matrix, with its share of the order
DETERMINANT_DRAW_FACTOR = 5.2  # the eliminations for a matching drawn, against a count
DETERMINANT_DRAW_SECONDS = 0.00017  # and a host vertex in it, in Python
DETERMINANT_WALK_SECONDS = 1.9e-6  # a step of the walk that draws a tree
DETERMINANT_WALK_BYTES = 200.0  # a slot of the host, in its lists

# nederlof
NEDERLOF_SUBPROBLEM_SECONDS = 0.00041  # a subproblem of the layering
NEDERLOF_BRANCH_SECONDS = 3e-4  # a branch of a reduction
NEDERLOF_BASE_CASE_SECONDS = 0.0012  # a base case, however small
NEDERLOF_VERTEX_SECONDS = 1.3e-6  # and a vertex of it, in Python
NEDERLOF_ENTRY_SECONDS = 0.00023  # and an entry of its answer, with the joins that read it
NEDERLOF_ENTRY_BYTES = 1000.0  # the same, with the answers that are made from it
NEDERLOF_DRAW_FACTOR = 0.97  # a count in self-reduction, against that of the whole query
NEDERLOF_VERTEX_BYTES = 540.0  # a host vertex

# shrinking the host
SHRINK_SECONDS = 5e-4  # a query
SHRINK_SLOT_SECONDS = 1.5e-7  # a slot of its host

# find and matches
CURSOR_STEP_SECONDS = 1e-8  # a step of a cursor

# census
CENSUS_STEP_SECONDS = 1e-8  # a set grown
CENSUS_SHAPE_SECONDS = 0.02  # a shape counted on its own
CENSUS_SHAPE_EDGE_SECONDS = 2e-6  # and a host edge in that, for shapes of 3 vertices
