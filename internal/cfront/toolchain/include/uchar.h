#pragma once
#include <stdint.h>
#include <wchar.h>
typedef unsigned short char16_t;
typedef uint32_t char32_t;
