#pragma once

#include <cstdint>
#include <malloc.h>

// A read-only view of how full SoapyHackRF's ring of buffers is.
//
// libhackrf's callbacks cannot say "not now": the module overwrites a full receive ring, and makes up zeros for an
// empty transmit ring. To lose nothing on a busy machine, the stand-in must hold a callback back until the module is
// ready. The callback's context is the module's device object, in which the two rings are found by their buffer length.
// If they are not found, as with another version of the module, callbacks follow the wall clock alone.
class ModuleRing
{
public:
    ModuleRing(void *context, bool transmit, uint32_t bufferBytes)
    {
        const size_t size = context != nullptr ? malloc_usable_size(context) : 0;
        const Fields *found[2] = {};
        int count = 0;
        for (size_t at = 0; at + sizeof(Fields) <= size && count < 2; at += alignof(Fields))
        {
            const auto *candidate = reinterpret_cast<const Fields *>(static_cast<const char *>(context) + at);
            if (candidate->bytes == bufferBytes && candidate->buffers > 0)
                found[count++] = candidate;
        }
        fields = count == 2 ? found[transmit] : nullptr;
    }

    bool isEmpty() const { return fields != nullptr && filled() == 0; }

    // One buffer is spared, which the reader may be copying. A count that has wrapped is not full, as in the module.
    bool isFull() const
    {
        return fields != nullptr && filled() > 0 && filled() <= fields->buffers && filled() >= fields->buffers - 1;
    }

    // While the reader holds a buffer, the module would skip a place in the ring. Only valid after the first callback.
    bool isHeld() const
    {
        if (fields == nullptr || filled() > fields->buffers)
            return false;
        const uint32_t head = __atomic_load_n(&fields->head, __ATOMIC_RELAXED);
        return (head + filled()) % fields->buffers != (fields->tail + 1) % fields->buffers;
    }

private:
    // How each stream of SoapyHackRF 0.3.3 begins. The receive stream comes first.
    struct Fields
    {
        bool open;
        uint32_t buffers;
        uint32_t bytes;
        void *memory;
        uint32_t head;
        uint32_t tail;
        uint32_t filled;
    };

    uint32_t filled() const { return __atomic_load_n(&fields->filled, __ATOMIC_RELAXED); }

    const Fields *fields;
};
