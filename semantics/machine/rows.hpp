#pragma once

// Moving the wires and angles of one row of a batch to their holders, and the wires back.

#include <array>
#include <utility>

#include "semantics/machine/domain.hpp"

namespace pqm {

template <MachineDomain D>
void loadRow(D& domain, const core::GateBatch& batch, const core::GateBatch::Row& row,
             typename D::Value* slots) {
  using Value = typename D::Value;
  for (std::size_t i = 0; i < row.angles.size(); ++i) {
    const core::GateBatch::Angle& angle = row.angles[i];
    slots[static_cast<std::size_t>(batch.angleHolders[i])] =
        angle.slot ? slots[static_cast<std::size_t>(*angle.slot)] : domain.real(angle.constant);
  }
  for (std::size_t i = 0; i < row.wires.size(); ++i) {
    const core::GateBatch::Wire& wire = row.wires[i];
    Value& holder = slots[static_cast<std::size_t>(batch.wireHolders[i])];
    const Value& root = slots[static_cast<std::size_t>(wire.root)];
    if (wire.index == core::GateBatch::Wire::kWhole) {
      holder = root;
    } else {
      std::array<Value, 2> operands{root, domain.natural(domain.count(wire.index))};
      holder = domain.compute(core::Operation::Index, operands, *row.body);
    }
  }
}

template <MachineDomain D>
void storeRow(D& domain, const core::GateBatch& batch, const core::GateBatch::Row& row,
              typename D::Value* slots) {
  for (std::size_t i = 0; i < row.wires.size(); ++i) {
    const core::GateBatch::Wire& wire = row.wires[i];
    auto& holder = slots[static_cast<std::size_t>(batch.wireHolders[i])];
    auto& root = slots[static_cast<std::size_t>(wire.root)];
    if (wire.index == core::GateBatch::Wire::kWhole) {
      root = std::move(holder);
    } else {
      domain.put(root, domain.count(wire.index), std::move(holder));
    }
  }
}

}  // namespace pqm
