"""Saves the samples n - (n + 1)j, for n below 1000, in the current folder with NumPy, SciPy, GNU Radio and tarfile."""
import json
import tarfile
import zipfile

import numpy as np
import pmt
import scipy.io
import scipy.io.wavfile
from gnuradio import blocks, gr

n = np.arange(1000)
x = n - 1j * (n + 1)
pairs = np.column_stack([x.real, x.imag])
shorts = pairs.astype("i2")
three = np.array([0 * x, x, 2 * x])

x.tofile("doubles.cf64")
x.astype(">c8").tofile("big.cf32_be")
shorts.astype(">i2").tofile("big.cs16_be")

np.save("c16.npy", x)
np.save("big.npy", x.astype(">c8"))
np.save("pairs.npy", shorts)
np.save("planes.npy", np.array([x.real, x.imag]))
np.save("fortran.npy", np.asfortranarray(pairs))
np.save("record.npy", shorts.view([("re", "i2"), ("im", "i2")]))
np.save("rows.npy", three)
np.save("columns.npy", three.T.copy())
np.save("cube.npy", np.zeros((3, 4, 5), complex))
np.save("objects.npy", np.array([{}]))
np.savez_compressed("two.npz", other=np.zeros(5000, complex), iq=x)
np.savez("settings.npz", iq=x, sample_rate=25_000_000, fc=5.18e9)
with open("version2.npy", "wb") as array:
    np.lib.format.write_array(array, x, (2, 0))

scipy.io.savemat("plain.mat", {"note": "text", "options": {"a": 1}, "x": x, "fs": 25_000_000, "fc": 5.18e9})
scipy.io.savemat("packed.mat", {"Y": x.astype("c8"), "XDelta": 4e-8, "InputCenter": 5.18e9}, do_compression=True)
scipy.io.savemat("pairs.mat", {"iq": shorts})
scipy.io.savemat("apart.mat", {"Q": x.imag, "t": n / 25e6, "I": x.real})
scipy.io.savemat("rows.mat", {"samples": three}, do_compression=True)
scipy.io.savemat("columns.mat", {"samples": three.T})
scipy.io.savemat("level4.mat", {"x": x}, format="4")
scipy.io.savemat("real.mat", {"x": x.real})

np.savetxt("complex.txt", x)
np.savetxt("pairs.csv", pairs, delimiter=",", header="I,Q")
np.savetxt("channels.csv", three.T, delimiter=",")
scipy.io.wavfile.write("four.wav", 25_000_000, np.column_stack([0 * shorts, shorts]))

three.T.astype("c8").tofile("three.sigmf-data")
with open("three.sigmf-meta", "w") as meta:
    json.dump({"global": {"core:datatype": "cf32_le", "core:version": "1.2.0", "core:num_channels": 3}}, meta)
for packer in ("gz", "xz"):
    with tarfile.open(f"three.sigmf.{packer}", f"w:{packer}") as tar:
        for half in ("data", "meta"):
            tar.add(f"three.sigmf-{half}", f"three/three.sigmf-{half}")
with zipfile.ZipFile("three.sigmf.zip", "w", zipfile.ZIP_DEFLATED) as zipped:
    for half in ("data", "meta"):
        zipped.write(f"three.sigmf-{half}", f"three/three.sigmf-{half}")


def time(fraction):
    return pmt.make_tuple(pmt.from_uint64(1_700_000_000), pmt.from_double(fraction))


# A radio that is retuned at sample 450, and loses 250 samples before sample 750.
TAGS = [
    (0, "rx_time", time(0)),
    (0, "rx_freq", pmt.from_double(2.412e9)),
    (450, "rx_freq", pmt.from_double(5.18e9)),
    (750, "rx_time", time(1000 / 25e6)),
]
tags = [gr.tag_utils.python_to_tag((at, pmt.intern(key), value, pmt.PMT_F)) for at, key, value in TAGS]
for name, source, size, kind, detached in [
    ("inline.dat", blocks.vector_source_c(x.tolist(), tags=tags), 8, blocks.GR_FILE_FLOAT, False),
    ("detached.dat", blocks.vector_source_c(x.tolist(), tags=tags), 8, blocks.GR_FILE_FLOAT, True),
    ("shorts.dat", blocks.vector_source_s(shorts.ravel().tolist(), vlen=2), 4, blocks.GR_FILE_SHORT, False),
]:
    graph = gr.top_block()
    sink = blocks.file_meta_sink(size, name, 25e6, 1, kind, True, 200, pmt.make_dict(), detached)
    graph.connect(source, sink)
    graph.run()
    sink.close()
