#pragma once

#include "Options.hpp"

#include <cstdint>
#include <string>
#include <vector>

// A radio that an environment variable says is plugged in. docs/stand-ins.md describes the variables.
struct Attached
{
    // 32 hexadecimal digits, as both vendors have.
    std::string serial;
    Options options;
};

// The variable holds the options of each radio, with semicolons between radios. If it is not set there is one radio.
std::vector<Attached> attachedRadios(const char *variable, const std::string &defaults);

// Tells this radio's lane in the medium from all others.
uint64_t newIdentity();

// The link budget, which is ours and no radio's: the level sent at a transmit gain of 0 dB, and the receive gain at
// which noise is stated. They are those of the virtual radio's profiles, so that the same gains work on all.
constexpr double levelAtNoTransmitGainDb = 14;
constexpr double referenceGainDb = 30;
