using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using System.Text;
using System.Threading;

namespace Nsps
{
    /// <summary>Arguments in UTF-8, pinned until it is disposed.</summary>
    internal sealed class Pins : IDisposable
    {
        private readonly List<GCHandle> pins = new List<GCHandle>();

        public IntPtr Pin(Array array)
        {
            pins.Add(GCHandle.Alloc(array, GCHandleType.Pinned));
            return pins[pins.Count - 1].AddrOfPinnedObject();
        }

        public Str Text(string text, string name)
        {
            byte[] bytes = Marshalling.Encode(text ?? throw new ArgumentNullException(name), name);
            return new Str { Pointer = Pin(bytes), Length = (UIntPtr)bytes.Length };
        }

        /// <summary>A null cell is blank.</summary>
        public Str[] Row(IReadOnlyList<string> cells)
        {
            var row = new Str[(cells ?? throw new ArgumentNullException(nameof(cells))).Count];
            for (int i = 0; i < row.Length; i++)
            {
                row[i] = Text(cells[i] ?? "", "cell " + (i + 1));
            }
            return row;
        }

        public void Dispose() => pins.ForEach(pin => pin.Free());
    }

    internal static class Marshalling
    {
        private static readonly UTF8Encoding Strict = new UTF8Encoding(false, true);

        public static byte[] Encode(string text, string name)
        {
            try
            {
                return Strict.GetBytes(text);
            }
            catch (EncoderFallbackException cause)
            {
                throw new ArgumentException($"{name} has a lone surrogate at index {cause.Index}", cause);
            }
        }

        public static unsafe string Decode(IntPtr bytes, int length) =>
            length == 0 ? "" : Strict.GetString((byte*)bytes, length);

        /// <summary>The index in a string of a place in its UTF-8.</summary>
        public static int IndexOfByte(string text, UIntPtr place) => Strict.GetCharCount(Strict.GetBytes(text), 0, (int)place);

        public static string Take(StringHandle text)
        {
            using (text)
            {
                Str view = Native.nsps_string_view(text);
                return Decode(view.Pointer, (int)view.Length);
            }
        }

        public static UIntPtr Size(int value, string name) =>
            value >= 0 ? (UIntPtr)value : throw new ArgumentOutOfRangeException(name);

        /// <summary>Frees the error, and throws if the status is a failure.</summary>
        public static void Check(Status status, ErrorHandle error, CancellationToken token = default(CancellationToken))
        {
            using (error)
            {
                if (status == Status.Ok)
                {
                    return;
                }
                IntPtr bytes = Native.nsps_error_message(error);
                int length = 0;
                while (Marshal.ReadByte(bytes, length) != 0)
                {
                    length++;
                }
                string message = Decode(bytes, length);
                if (status == Status.Cancelled)
                {
                    throw new OperationCanceledException(message, token);
                }
                throw new NspsException(status, message, Native.nsps_error_example(error));
            }
        }
    }
}
