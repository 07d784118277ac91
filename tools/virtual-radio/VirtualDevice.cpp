// A SoapySDR device with no hardware behind it: driver=virtual.

#include "ReceiveStream.hpp"
#include "SharedDevice.hpp"
#include "TransmitStream.hpp"
#include "profiles/Profiles.hpp"

#include <SoapySDR/Formats.h>
#include <SoapySDR/Registry.hpp>
#include <stdexcept>
#include <unistd.h>
#include <utility>

namespace
{
class VirtualDevice : public SharedDevice
{
public:
    using SharedDevice::SharedDevice;

    std::string getDriverKey() const override { return "virtual"; }
    std::string getHardwareKey() const override { return "virtual radio"; }
    SoapySDR::Kwargs getHardwareInfo() const override { return {{"medium", options.medium}}; }
    size_t getNumChannels(int) const override { return 1; }
    bool getFullDuplex(int, size_t) const override { return !options.halfDuplex; }

    Names listAntennas(int direction, size_t) const override
    {
        return direction == SOAPY_SDR_RX ? Names{"RX", "TX/RX"} : Names{"TX/RX", "TX2"};
    }
    void setAntenna(int direction, size_t, const std::string &name) override
    {
        tune(direction).antenna = indexOf(listAntennas(direction, 0), name);
    }
    std::string getAntenna(int direction, size_t) const override { return listAntennas(direction, 0)[tunings[direction].antenna]; }

    Names listClockSources() const override { return {"internal", "external"}; }
    void setClockSource(const std::string &name) override { clockSource = indexOf(listClockSources(), name); }
    std::string getClockSource() const override { return listClockSources()[clockSource]; }
    bool hasHardwareTime(const std::string &) const override { return options.hasTime; }
    long long getHardwareTime(const std::string &) const override { return std::llround(clockNs.load()); }

    // Settings are rounded as real ones are, so that reading them back matters.
    Names listGains(int, size_t) const override { return {"AMP"}; }
    SoapySDR::Range getGainRange(int, size_t, const std::string &) const override { return {0, 60, 0.5}; }
    void setGain(int direction, size_t, const std::string &, double gain) override { tune(direction).gainDb = std::round(2 * gain) / 2; }
    double getGain(int direction, size_t, const std::string &) const override { return tunings[direction].gainDb; }

    SoapySDR::RangeList getSampleRateRange(int, size_t) const override { return {{1e5, 61.44e6}}; }
    void setSampleRate(int direction, size_t, double rate) override
    {
        tune(direction).sampleRate = std::max(std::round(rate / 1e4), 10.0) * 1e4;
    }
    double getSampleRate(int direction, size_t) const override { return tunings[direction].sampleRate; }

    SoapySDR::RangeList getBandwidthRange(int, size_t) const override { return {{1e6, 56e6}}; }
    void setBandwidth(int direction, size_t, double hertz) override { tune(direction).bandwidthHz = std::ceil(hertz / 1e6) * 1e6; }
    double getBandwidth(int direction, size_t) const override { return tunings[direction].bandwidthHz; }

    // Like a HackRF, the half-duplex device has no digital mixer, and so no LO offset.
    Names listFrequencies(int, size_t) const override { return options.halfDuplex ? Names{"RF"} : Names{"RF", "BB"}; }

    SoapySDR::RangeList getFrequencyRange(int, size_t, const std::string &name) const override
    {
        return {name == "RF" ? SoapySDR::Range(70e6, 6e9) : SoapySDR::Range(-30e6, 30e6)};
    }

    void setFrequency(int direction, size_t, const std::string &name, double hertz, const SoapySDR::Kwargs &) override
    {
        (name == "RF" ? tune(direction).rfHz : tune(direction).basebandHz) = std::round(hertz);
    }

    double getFrequency(int direction, size_t, const std::string &name) const override
    {
        return name == "RF" ? tunings[direction].rfHz : tunings[direction].basebandHz;
    }

    Names getStreamFormats(int, size_t) const override { return {SOAPY_SDR_CF32, nativeFormat()}; }

    std::string getNativeStreamFormat(int, size_t, double &fullScale) const override
    {
        fullScale = options.fullScale();
        return nativeFormat();
    }

    SoapySDR::Stream *setupStream(int direction, const std::string &name, const std::vector<size_t> &, const SoapySDR::Kwargs &) override
    {
        const Format format = indexOf(getStreamFormats(direction, 0), name) == 0 ? Format::Cf32
                              : name == SOAPY_SDR_CS8                            ? Format::Cs8
                                                                                 : Format::Cs16;
        const std::lock_guard<std::mutex> hold(streamLock);
        if (streams[direction])
            throw std::runtime_error("the stream is open already");
        if (direction == SOAPY_SDR_RX)
            streams[direction] = std::make_unique<ReceiveStream>(options, tune(direction), format, identity, clockNs);
        else
            streams[direction] = std::make_unique<TransmitStream>(options, tune(direction), format, identity, clockNs);
        return reinterpret_cast<SoapySDR::Stream *>(&streams[direction]);
    }

    void closeStream(SoapySDR::Stream *handle) override
    {
        const std::lock_guard<std::mutex> hold(streamLock);
        slot(handle).reset();
    }

    size_t getStreamMTU(SoapySDR::Stream *) const override { return options.mtu(); }

    int activateStream(SoapySDR::Stream *handle, int, long long, size_t) override
    {
        requirePresence();
        const std::lock_guard<std::mutex> hold(streamLock);
        for (const auto &other : streams)
        {
            if (options.halfDuplex && other && other != slot(handle) && other->isActive())
                throw std::runtime_error("a half-duplex radio cannot run both streams at once");
        }
        slot(handle)->activate();
        return 0;
    }

    int deactivateStream(SoapySDR::Stream *handle, int, long long) override
    {
        slot(handle)->deactivate();
        return 0;
    }

    int readStream(SoapySDR::Stream *handle, void *const *buffers, size_t count, int &flags, long long &timeNs, long timeoutUs) override
    {
        return running<ReceiveStream>(handle).read(buffers[0], count, flags, timeNs, secondsNow() + timeoutUs * 1e-6);
    }

    int writeStream(SoapySDR::Stream *handle, const void *const *buffers, size_t count, int &flags, long long timeNs,
                    long timeoutUs) override
    {
        // The flags are an output too, and real drivers do clear them.
        return running<TransmitStream>(handle).write(buffers[0], count, std::exchange(flags, 0), timeNs, secondsNow() + timeoutUs * 1e-6);
    }

    int readStreamStatus(SoapySDR::Stream *handle, size_t &, int &flags, long long &, long timeoutUs) override
    {
        auto *transmitter = dynamic_cast<TransmitStream *>(slot(handle).get());
        return options.hasStatus && transmitter ? transmitter->readStatus(flags, secondsNow() + timeoutUs * 1e-6) : SOAPY_SDR_NOT_SUPPORTED;
    }

private:
    static std::unique_ptr<Stream> &slot(SoapySDR::Stream *handle) { return *reinterpret_cast<std::unique_ptr<Stream> *>(handle); }

    std::string nativeFormat() const { return options.bits <= 8 ? SOAPY_SDR_CS8 : SOAPY_SDR_CS16; }

    Tuning &tune(int direction)
    {
        requirePresence();
        return tunings[direction];
    }

    template <typename T>
    T &running(SoapySDR::Stream *handle)
    {
        requirePresence();
        return slot(handle)->isActive() ? dynamic_cast<T &>(*slot(handle)) : throw std::runtime_error("the stream is not active");
    }

    Tuning tunings[2];
    std::atomic<size_t> clockSource{0};
    std::atomic<double> clockNs{0};
    std::mutex streamLock;
    std::unique_ptr<Stream> streams[2];
};

const Profile *const profiles[] = {&b210Profile, &n210Profile, &limeProfile, &plutoProfile};

const Profile *profileOf(const SoapySDR::Kwargs &args)
{
    for (const Profile *profile : profiles)
    {
        if (args.count("profile") != 0 && args.at("profile") == profile->name)
            return profile;
    }
    return nullptr;
}

// The library keeps one handle for each set of arguments found, so they are all passed back.
SoapySDR::KwargsList findVirtual(const SoapySDR::Kwargs &args)
{
    SoapySDR::Kwargs found = args;
    found["label"] = "Virtual radio";
    if (const Profile *profile = profileOf(args))
    {
        found.merge(SoapySDR::KwargsFromString(profile->foundAs));
        found["label"] += std::string(" as ") + profile->name;
    }
    const bool unplugged = args.count("unplug") != 0 && access(args.at("unplug").c_str(), F_OK) == 0;
    return unplugged ? SoapySDR::KwargsList{} : SoapySDR::KwargsList{found};
}

SoapySDR::Device *makeVirtual(const SoapySDR::Kwargs &args)
{
    if (const Profile *profile = profileOf(args))
        return profile->make(args);
    if (args.count("profile") != 0)
        throw std::runtime_error("profile must be b210, n210, lime or pluto, not '" + args.at("profile") + "'");
    return new VirtualDevice(args);
}

const SoapySDR::Registry registration("virtual", &findVirtual, &makeVirtual, SOAPY_SDR_ABI_VERSION);
}
