#pragma once

namespace emnet {

/// The bytes that this process may still take: what the machine has free, within any limit of the process or of its
/// container. Infinite where the system does not tell.
double available_memory();

}  // namespace emnet
