#pragma once
#include <wchar.h>
typedef unsigned short char16_t;
typedef unsigned __INT32_TYPE__ char32_t;
