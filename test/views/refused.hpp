#pragma once

#include "support/testing.hpp"

/// `expression` throws a galbe::error whose message holds `words`.
#define TEST_REFUSED(expression, words) \
  BOOST_TEST(testing::contains(testing::error_of([&] { (void)(expression); }), words))
