#pragma once
#include <stddef.h>
typedef enum {
    memory_order_relaxed, memory_order_consume, memory_order_acquire,
    memory_order_release, memory_order_acq_rel, memory_order_seq_cst
} memory_order;
typedef _Atomic _Bool atomic_bool, atomic_flag;
typedef _Atomic char atomic_char;
typedef _Atomic unsigned char atomic_uchar;
typedef _Atomic int atomic_int;
typedef _Atomic unsigned atomic_uint;
typedef _Atomic long atomic_long;
typedef _Atomic unsigned long atomic_ulong;
typedef _Atomic long long atomic_llong;
typedef _Atomic unsigned long long atomic_ullong;
typedef _Atomic size_t atomic_size_t, atomic_uintptr_t;
#define ATOMIC_FLAG_INIT 0
#define ATOMIC_VAR_INIT(value) (value)
#define atomic_flag_test_and_set __atomic_test_and_set
#define atomic_flag_clear __atomic_clear
#define atomic_thread_fence __c11_atomic_thread_fence
#define atomic_init __c11_atomic_init
#define atomic_load __c11_atomic_load
#define atomic_load_explicit __c11_atomic_load
#define atomic_store __c11_atomic_store
#define atomic_store_explicit __c11_atomic_store
#define atomic_exchange __c11_atomic_exchange
#define atomic_exchange_explicit __c11_atomic_exchange
#define atomic_compare_exchange_strong __c11_atomic_compare_exchange_strong
#define atomic_compare_exchange_strong_explicit __c11_atomic_compare_exchange_strong
#define atomic_compare_exchange_weak __c11_atomic_compare_exchange_weak
#define atomic_compare_exchange_weak_explicit __c11_atomic_compare_exchange_weak
#define atomic_fetch_add __c11_atomic_fetch_add
#define atomic_fetch_add_explicit __c11_atomic_fetch_add
#define atomic_fetch_sub __c11_atomic_fetch_sub
#define atomic_fetch_sub_explicit __c11_atomic_fetch_sub
#define atomic_fetch_and __c11_atomic_fetch_and
#define atomic_fetch_and_explicit __c11_atomic_fetch_and
#define atomic_fetch_or __c11_atomic_fetch_or
#define atomic_fetch_or_explicit __c11_atomic_fetch_or
#define atomic_fetch_xor __c11_atomic_fetch_xor
#define atomic_fetch_xor_explicit __c11_atomic_fetch_xor
