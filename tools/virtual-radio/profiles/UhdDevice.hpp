#pragma once

#include "ProfileDevice.hpp"

// What SoapyUHD 0.4.1 and multi_usrp of UHD 4.3.0 do for every USRP.
class UhdDevice : public ProfileDevice
{
public:
    using ProfileDevice::ProfileDevice;

    SoapySDR::Kwargs getHardwareInfo() const override
    {
        return {{"mboard_id", getHardwareKey()}, {"mboard_serial", serial}};
    }
    bool hasDCOffsetMode(int direction, size_t) const override { return direction == SOAPY_SDR_RX; }

    void setClockSource(const std::string &name) override { clockSource = indexOf(listClockSources(), name); }
    std::string getClockSource() const override { return listClockSources()[clockSource]; }
    double getMasterClockRate() const override { return tickRate; }
    bool hasHardwareTime(const std::string &what) const override { return what.empty() || what == "PPS"; }
    long long getHardwareTime(const std::string &) const override { return std::llround(clock.now()); }
    void setHardwareTime(long long timeNs, const std::string &what) override;

    using ProfileDevice::getGain;
    using ProfileDevice::getGainRange;
    double getGain(int direction, size_t channel) const override;
    SoapySDR::Range getGainRange(int direction, size_t channel) const override;

    SoapySDR::RangeList getSampleRateRange(int, size_t) const override;
    std::vector<double> listSampleRates(int, size_t) const override { return hostRates(); }

    Names listFrequencies(int, size_t) const override { return {"RF", "BB"}; }
    SoapySDR::RangeList getFrequencyRange(int direction, size_t channel) const override;
    SoapySDR::RangeList getFrequencyRange(int direction, size_t channel, const std::string &name) const override;
    void setFrequency(int direction, size_t channel, double hertz, const SoapySDR::Kwargs &args) override;
    void setFrequency(int direction, size_t channel, const std::string &name, double hertz,
                      const SoapySDR::Kwargs &) override;
    double getFrequency(int direction, size_t channel) const override;
    double getFrequency(int direction, size_t channel, const std::string &name) const override;

    SoapySDR::ArgInfoList getStreamArgsInfo(int direction, size_t) const override;
    SoapySDR::Stream *setupStream(int direction, const std::string &format, const std::vector<size_t> &channels,
                                  const SoapySDR::Kwargs &args) override;
    void closeStream(SoapySDR::Stream *stream) override;
    int activateStream(SoapySDR::Stream *stream, int, long long, size_t) override;
    int deactivateStream(SoapySDR::Stream *stream, int, long long) override;
    int writeStream(SoapySDR::Stream *, const void *const *buffers, size_t count, int &flags, long long timeNs,
                    long timeoutUs) override;
    int readStreamStatus(SoapySDR::Stream *stream, size_t &channelMask, int &flags, long long &timeNs,
                         long timeoutUs) override;

protected:
    virtual SoapySDR::Range oscillatorRange() const = 0;
    virtual int leastDivider() const = 0;

    static StreamRules packetRules(size_t packet, size_t queuedPackets);
    static double bytesPerSample(const SoapySDR::Kwargs &streamArgs);
    double nearestRate(double rate) const;

    std::atomic<double> tickRate{0};

private:
    std::vector<double> hostRates() const;
    void tuneOscillator(int direction, double hertz);

    std::atomic<size_t> clockSource{0};
};
