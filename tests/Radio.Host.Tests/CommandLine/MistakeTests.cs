namespace Radio.Host.Tests;

public class MistakeTests
{
    [Theory]
    [InlineData("version", "Unknown command 'version'. Did you mean '--version'?")]
    [InlineData("--verison", "Unknown option '--verison'. Did you mean '--version'?")]
    [InlineData("sim", "Did you mean 'simulate'?")]
    [InlineData("transmit", "Unknown command 'transmit'. The choices are ")]
    [InlineData("merge a --fast", "Unknown option '--fast'. The choices are --partial, ")]
    [InlineData("decode a --jsno", "Did you mean '--json'?")]
    [InlineData("decode -format cs8 a", "Unknown option '-format'. Did you mean '--format'?")]
    [InlineData("simulate --mode pas --snr", "--snr needs a value. SNRs in dB")]
    [InlineData("simulate --mode --snr 10", "--mode needs a value.")]
    [InlineData("simulate --mode= --snr=10", "--mode needs a value.")]
    [InlineData("experiment --mode pas --mode", "--mode needs a value.")]
    [InlineData("decode a --pcap --json", "--pcap needs a value.")]
    [InlineData("daemon --frequency --transmit", "--frequency needs a value.")]
    [InlineData("completion", "'radio completion' needs its SHELL. One of bash, zsh and fish.")]
    [InlineData("merge --partial", "'radio merge' needs its FILE. The files that")]
    public void AMistakeIsNamed(string line, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => CommandTree.Check(line.Split(' '))).Message);

    [Theory]
    [InlineData("simulate --mode pas --snr -3", "--snr", "-3")]
    [InlineData("decode a --pcap - --bad-fcs", "--pcap", "-")]
    [InlineData("decode -a --pcap b", "--pcap", "b")]
    [InlineData("experiment --label=--json", "--label", "--json")]
    [InlineData("experiment --label --first--", "--label", "--first--")]
    [InlineData("daemon --transmit --frequency 1G", "--frequency", "1G")]
    public void AValueMayLookLikeAFlag(string line, string flag, string value) =>
        Assert.Equal(value, CommandTree.Check(line.Split(' ')).GetValue<string>(flag));

    [Fact]
    public void AnUnknownRoleIsNotOfferedOneThatTransmits() =>
        Assert.Equal(
            "Unknown role 'rx'. The choices are transmit, receive, both.",
            Assert.Throws<BadInputException>(() => Experiments.Roles.Parse("rx")).Message
        );
}
