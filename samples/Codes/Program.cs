using Radio.Coding;

var ldpc = new LdpcCodec(1944, CodeRate.Half);
var convolutional = new ConvolutionalCodec(CodeRate.Half);
byte[] data = new Random(1).GetItems<byte>([0, 1], ldpc.DataLength);

byte[] codeword = ldpc.Encode(data);
bool converged = ldpc.TryDecode(Damage(codeword), out byte[] decoded);
Console.WriteLine(
    $"LDPC: {data.Length} bits in {codeword.Length}, corrected: {converged && decoded.SequenceEqual(data)}"
);

codeword = convolutional.Encode(data);
decoded = convolutional.Decode(Damage(codeword));
Console.WriteLine($"Convolutional: {data.Length} bits in {codeword.Length}, corrected: {decoded.SequenceEqual(data)}");

// Flips every 25th bit. A positive log-likelihood ratio means bit 0, and ln(24) is about 3.2.
static float[] Damage(byte[] bits) => [.. bits.Select((bit, place) => (bit == 0) == (place % 25 != 0) ? 3.2f : -3.2f)];
