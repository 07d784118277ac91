using Radio.Channels;
using Radio.Phy;

const int Frames = 5000;
Mode mode = Mode.Parse("pas");
var transmitter = new Transmitter();
var channel = new SimulatedChannel("awgn,cfo=20k", mode.Bandwidth, seed: 1);
var random = new Random(1);
byte[] psdu = [];
int delivered = 0;
var receiver = new Receiver(new ReceiverOptions(), frame => delivered += frame.Psdu.Span.SequenceEqual(psdu) ? 1 : 0);
for (int number = 0; number < Frames; number++)
{
    psdu = Fcs.Append(random.GetItems<byte>("0123456789"u8, 196));
    receiver.Push(channel.Pass(transmitter.Transmit(mode, psdu), snrDb: 15, number));
    receiver.Flush();
}

Console.WriteLine($"Frame error rate: {1 - (double)delivered / Frames:0.000}");
