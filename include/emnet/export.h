/* Marks what the shared library exports. */
#ifndef EMNET_EXPORT_H
#define EMNET_EXPORT_H

#if defined(__GNUC__)
#define EMNET_API __attribute__((visibility("default")))
#else
#define EMNET_API
#endif

#endif
