#include "TransmitStream.hpp"

#include <SoapySDR/Constants.h>
#include <SoapySDR/Errors.h>

TransmitStream::TransmitStream(const Options &options, const Tuning &tuning, Format format, uint64_t device,
                               const std::atomic<double> &clockNs)
    : Stream(options, tuning, format, device), clockNs(clockNs)
{
}

TransmitStream::~TransmitStream()
{
    deactivate();
}

void TransmitStream::activate()
{
    deactivate();
    medium = std::make_unique<Medium>(options.medium, Medium::Kind::Lane);
    lane().device = device;
    lane().inBurst = false;
    lane().repeatsLast = options.repeats;
    active = true;
}

// A buffer that was never filled is never sent.
void TransmitStream::deactivate()
{
    pending.clear();
    if (medium && lane().inBurst)
        endBurst();
    if (medium)
        lane().repeatsLast = false;
    medium.reset();
    active = false;
}

int TransmitStream::write(const void *input, size_t offered, int flags, long long timeNs, double deadline)
{
    // A time in the future becomes silence before the burst, for as far as one lane reaches.
    const bool timed = (flags & SOAPY_SDR_HAS_TIME) != 0;
    const double delay = timed ? std::round((timeNs - clockNs) * 1e-9 * tuning.sampleRate) : 0;
    if (timed && (!options.hasTime || options.buffer > 0 || lane().inBurst || delay > Medium::laneLength / 2))
        return SOAPY_SDR_NOT_SUPPORTED;

    const size_t silence = std::max(delay, 0.0);
    const size_t count = std::min(transferSize(offered), options.mtu() - pending.size());

    // A radio that knows nothing of bursts calls the silence between them an underflow too.
    if (lane().inBurst ? secondsNow() - lastWrite > options.patienceSeconds : options.buffer > 0 && pending.empty())
        report(SOAPY_SDR_UNDERFLOW);

    while (!hasRoom(pending.size() + silence + count + 2 * Medium::taps) || !takeTime(count, options.speed))
    {
        lastWrite = secondsNow();
        if (!waitBefore(deadline))
            return SOAPY_SDR_TIMEOUT;
    }

    if (delay < 0)
        report(SOAPY_SDR_TIME_ERROR);
    pending.resize(pending.size() + silence);
    convert(input, count);
    if (pending.size() >= options.buffer)
        radiate();

    // As on a bladeRF, the flag counts only in a call that is taken whole. It never sends a partly filled buffer.
    if ((flags & SOAPY_SDR_END_BURST) != 0 && count == offered && pending.empty())
    {
        endBurst();
        report(0);
    }

    lastWrite = secondsNow();
    return count;
}

int TransmitStream::readStatus(int &flags, double deadline)
{
    do
    {
        const std::lock_guard<std::mutex> hold(statusLock);
        if (!statuses.empty())
        {
            const int code = statuses.front();
            statuses.pop_front();
            flags = code == 0 ? SOAPY_SDR_END_BURST : 0;
            return code;
        }
    } while (waitBefore(deadline));
    return SOAPY_SDR_TIMEOUT;
}

bool TransmitStream::hasRoom(size_t count)
{
    constexpr uint64_t room = Medium::laneLength - Medium::history;
    unsigned audience = 0;
    for (int i = 0; i < Medium::places; i++)
    {
        const Medium::Seat &seat = medium->seat(i);
        const bool behind = lane().written + count - seat.oldestNeeded[medium->claimed()] > room;
        if (seat.taken && (behind || !audienceArrived) && medium->isHeldByAnother(Medium::Kind::Seat, i))
        {
            if (behind)
                return false;
            audience++;
        }
    }
    return audienceArrived |= audience >= options.listeners;
}

void TransmitStream::convert(const void *input, size_t count)
{
    pending.resize(pending.size() + count);
    float *levels = reinterpret_cast<float *>(pending.data() + pending.size() - count);
    const float fullScale = options.fullScale();
    const float gain = amplitude(tuning.gainDb) / fullScale;
    if (format == Format::Cf32)
    {
        for (size_t i = 0; i < 2 * count; i++)
            levels[i] = rounded(static_cast<const float *>(input)[i] * fullScale);
    }
    else if (format == Format::Cs16)
        std::copy_n(static_cast<const int16_t *>(input), 2 * count, levels);
    else
        std::copy_n(static_cast<const int8_t *>(input), 2 * count, levels);

    for (size_t i = 0; options.wraps && i < 2 * count; i++)
        levels[i] -= 2 * fullScale * std::floor((levels[i] + fullScale) / (2 * fullScale));
    for (size_t i = 0; i < 2 * count; i++)
        levels[i] = gain * std::min(std::max(levels[i], -fullScale), fullScale - 1);
}

void TransmitStream::radiate()
{
    Medium::Lane &air = lane();
    air.carrierHz = trueCarrierHz();
    air.sampleRate = trueSampleRate();
    air.filterCorner = std::lround(tuning.filterCornerHz / Medium::filterStepHz);
    air.filterCentreHz = -tuning.basebandHz;

    // Receivers start half an interpolator into a lane, so each burst has that much silence in front.
    if (!air.inBurst)
        pending.insert(pending.begin(), Medium::taps / 2, last);
    air.inBurst = true;

    const size_t at = air.written % Medium::laneLength;
    const size_t beforeWrap = std::min<size_t>(pending.size(), Medium::laneLength - at);
    std::copy_n(pending.begin(), beforeWrap, air.ring + at);
    std::copy(pending.begin() + beforeWrap, pending.end(), air.ring);
    air.written += pending.size();
    last = options.repeats && !pending.empty() ? pending.back() : last;
    pending.clear();
}

void TransmitStream::endBurst()
{
    pending.assign(Medium::taps, last);
    radiate();
    lane().inBurst = false;
}

void TransmitStream::report(int code)
{
    constexpr size_t mostKept = 1000;
    const std::lock_guard<std::mutex> hold(statusLock);
    if (statuses.size() < mostKept)
        statuses.push_back(code);
}
