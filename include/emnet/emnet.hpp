// emnet's C++ interface. Nothing in it prints or ends the program; wrong input throws an emnet::Error.
#pragma once

#include "emnet/base.hpp"
#include "emnet/comparison.hpp"
#include "emnet/dual.hpp"
#include "emnet/dynamics.hpp"
#include "emnet/extensions.hpp"
#include "emnet/field.hpp"
#include "emnet/files.hpp"
#include "emnet/model.hpp"
#include "emnet/options.hpp"
#include "emnet/outcome.hpp"
#include "emnet/results.hpp"
#include "emnet/solver.hpp"
#include "emnet/sweep.hpp"
#include "emnet/value.hpp"
