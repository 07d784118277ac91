#pragma once

#include "ModuleRing.hpp"
#include "ReceiveStream.hpp"
#include "TransmitStream.hpp"

#include <libhackrf/hackrf.h>

// libhackrf's USB transfers in one direction, from hackrf_start_rx or hackrf_start_tx until they are cancelled.
class HackRfTransfers
{
public:
    struct Client
    {
        hackrf_device *device;
        hackrf_sample_block_cb_fn callback;
        void *context;
    };

    HackRfTransfers(const Options &options, const Tuning &tuning, bool transmit, Client client);

    // Transfers in flight are cancelled, and their samples are never sent.
    ~HackRfTransfers();

    bool isStreaming() const { return streaming && !options.isUnplugged(); }

private:
    using Transfer = std::vector<int8_t>;

    static constexpr size_t transfersInFlight = 4;
    static constexpr size_t transferSamples = 131072;

    void callBack(Transfer &transfer);
    void receive();
    bool listen(Transfer &transfer);
    void send();
    void radiate(const Transfer &transfer, bool silent);

    // Gives up when its patience is over.
    void waitWhile(bool (ModuleRing::*state)() const);

    const Options &options;
    const Tuning &tuning;
    const Client client;
    const ModuleRing ring;
    std::atomic<double> clockNs{0};
    std::unique_ptr<ReceiveStream> receiver;
    std::unique_ptr<TransmitStream> transmitter;
    std::vector<Transfer> transfers;
    std::vector<Sample> samples;
    bool inBurst = false;
    std::atomic<bool> streaming{true};
    std::thread worker;
};
