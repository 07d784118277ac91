#include "HackRfTransfers.hpp"

#include "Attached.hpp"

#include <SoapySDR/Constants.h>

namespace
{
constexpr float converterFullScale = 128;
constexpr double longestCallSeconds = 0.005;

// More silence than this at the end of a transfer is the padding after a burst, and not the gap between two frames.
constexpr size_t paddingSamples = 2048;

void sleepFor(double seconds)
{
    std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
}

size_t trailingSilence(const std::vector<int8_t> &transfer)
{
    const auto last = std::find_if(transfer.rbegin(), transfer.rend(), [](int8_t level) { return level != 0; });
    return (last - transfer.rbegin()) / 2;
}
}

HackRfTransfers::HackRfTransfers(const Options &options, const Tuning &tuning, bool transmit, Client client)
    : options(options), tuning(tuning), client(client),
      ring(options.realTime ? nullptr : client.context, transmit, 2 * transferSamples),
      transfers(transmit ? transfersInFlight : 1, Transfer(2 * transferSamples)), samples(options.mtu())
{
    if (transmit)
    {
        transmitter = std::make_unique<TransmitStream>(options, tuning, Format::Cf32, newIdentity(), clockNs);
        transmitter->activate();

        // prepare_transfers fills all four before hackrf_start_tx returns.
        for (Transfer &transfer : transfers)
            callBack(transfer);
    }
    else
    {
        receiver = std::make_unique<ReceiveStream>(options, tuning, Format::Cf32, newIdentity(), clockNs);
        receiver->activate();
    }
    worker = std::thread(transmit ? &HackRfTransfers::send : &HackRfTransfers::receive, this);
}

HackRfTransfers::~HackRfTransfers()
{
    streaming = false;
    worker.join();
}

void HackRfTransfers::callBack(Transfer &transfer)
{
    hackrf_transfer call = {};
    call.device = client.device;
    call.buffer = reinterpret_cast<uint8_t *>(transfer.data());
    call.buffer_length = call.valid_length = transfer.size();
    call.rx_ctx = call.tx_ctx = client.context;
    if (streaming && client.callback(&call) != 0)
        streaming = false;
}

void HackRfTransfers::receive()
{
    for (bool first = true; isStreaming() && listen(transfers[0]); first = false)
    {
        while (streaming && ring.isFull())
            sleepFor(1e-3);
        if (!first)
            waitWhile(&ModuleRing::isHeld);
        callBack(transfers[0]);
    }
}

bool HackRfTransfers::listen(Transfer &transfer)
{
    for (size_t done = 0; done < transferSamples && streaming;)
    {
        int flags;
        long long timeNs;
        const size_t asked = std::min(samples.size(), transferSamples - done);
        const int result = receiver->read(samples.data(), asked, flags, timeNs, secondsNow() + longestCallSeconds);
        const size_t count = std::max(result, 0);
        const float *levels = reinterpret_cast<const float *>(samples.data());
        int8_t *output = &transfer[2 * done];
        for (size_t i = 0; i < 2 * count; i++)
            output[i] = std::min(rounded(levels[i] * converterFullScale), converterFullScale - 1);
        done += count;
    }
    return streaming;
}

// Each transfer is filled again when it has been sent, so it waits behind the other three.
void HackRfTransfers::send()
{
    double due = secondsNow();
    bool expectsMore = false;
    for (size_t turn = 0; isStreaming(); turn++)
    {
        Transfer &transfer = transfers[turn % transfersInFlight];
        const double duration = transferSamples / (tuning.sampleRate * options.speed);
        due = std::max(due, secondsNow() - duration) + duration;
        radiate(transfer, trailingSilence(transfer) == transferSamples);
        while (streaming && secondsNow() < due)
            sleepFor(std::min(due - secondsNow(), longestCallSeconds));

        if (expectsMore)
            waitWhile(&ModuleRing::isEmpty);
        callBack(transfer);
        expectsMore = trailingSilence(transfer) < paddingSamples;
    }
}

// Silence stays out of the medium, where it would only cost the receivers time.
void HackRfTransfers::radiate(const Transfer &transfer, bool silent)
{
    while (silent && inBurst && streaming)
        inBurst = transmitter->write(nullptr, 0, SOAPY_SDR_END_BURST, 0, secondsNow() + longestCallSeconds) < 0;

    for (size_t done = 0; !silent && done < transferSamples && streaming;)
    {
        const size_t count = std::min(samples.size(), transferSamples - done);
        float *levels = reinterpret_cast<float *>(samples.data());
        const int8_t *input = &transfer[2 * done];
        for (size_t i = 0; i < 2 * count; i++)
            levels[i] = input[i] / converterFullScale;
        done += std::max(transmitter->write(levels, count, 0, 0, secondsNow() + longestCallSeconds), 0);
        inBurst = true;
    }
}

void HackRfTransfers::waitWhile(bool (ModuleRing::*state)() const)
{
    const double deadline = secondsNow() + options.patienceSeconds;
    while (streaming && (ring.*state)() && secondsNow() < deadline)
        sleepFor(1e-3);
}
