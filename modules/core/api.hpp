#pragma once

/// Marks what the shared library exports; everything else in it is hidden.
#if defined(__GNUC__)
#define GALBE_API __attribute__((visibility("default")))
#else
#define GALBE_API
#endif
