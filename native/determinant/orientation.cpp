#include "determinant/determinant.hpp"
#include "graph/embedding.hpp"

namespace pc::determinant {

// Kasteleyn's rule: the walk round each face, but for one in each component, follows an odd number of its edges.
// A spanning forest is oriented at will. The other edges form a forest of faces, which is settled from its leaves.
Vec<int> kasteleyn_signs(Rows graph) {
  const Embedding drawing = embed(graph);
  if (!drawing.planar)
    return {};
  const Vec<int> twin = twin_slots(graph);
  Vec<int> sign(twin.size()), onward(twin.size()), face_of(twin.size());
  for (size_t slot = 0; slot < twin.size(); ++slot)
    onward[slot] = drawing.next[twin[slot]];
  const OwnedRows walks = cycles_of(onward);
  const Rows faces = walks.view();
  Vec<int> unsettled(faces.size());
  for (int face = 0; face < faces.size(); ++face) {
    unsettled[face] = faces.degree(face);
    for (int slot : faces[face])
      face_of[slot] = face;
  }
  auto orient = [&](int slot) {
    sign[slot] = 1;
    sign[twin[slot]] = -1;
    --unsettled[face_of[slot]];
    --unsettled[face_of[twin[slot]]];
  };

  Vec<int> distance(graph.size(), -1), order;
  for (int v = 0; v < graph.size(); ++v) {
    if (distance[v] < 0) {
      visit(graph, v, distance, order, graph.size());
      continue;
    }
    int slot = graph.start[v];
    while (distance[graph.target[slot]] >= distance[v])
      ++slot;
    orient(slot);
  }

  for (int leaf = 0; leaf < faces.size(); ++leaf) {
    for (int face = leaf; unsettled[face] == 1;) {
      int open = 0, followed = 0;
      for (int slot : faces[face]) {
        followed += sign[slot] > 0;
        if (!sign[slot])
          open = slot;
      }
      orient(followed % 2 ? twin[open] : open);
      face = face_of[twin[open]];
    }
  }
  return sign;
}

}  // namespace pc::determinant
