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
        private readonly List<Handle> held = new List<Handle>();

        /// <summary>Keeps a handle open, and gives its pointer.</summary>
        public IntPtr Hold(Handle handle)
        {
            bool isHeld = false;
            handle.DangerousAddRef(ref isHeld);
            held.Add(handle);
            return handle.DangerousGetHandle();
        }

        public IntPtr Pin(Array array)
        {
            pins.Add(GCHandle.Alloc(array, GCHandleType.Pinned));
            return pins[pins.Count - 1].AddrOfPinnedObject();
        }

        public Str Text(string text, string name)
        {
            byte[] bytes = Marshalling.Encode(text ?? throw new ArgumentNullException(name), name);
            return new Str { Ptr = Pin(bytes), Len = (UIntPtr)bytes.Length };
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

        /// <summary>As Row for each row in turn, but with one pin for them all.</summary>
        public Str[] Cells(int rows, int width, Func<int, int, string> cellAt)
        {
            const int MostBytesOfAChar = 3;
            var cells = new Str[checked(rows * width)];
            var bytes = new byte[1024];
            int used = 0;
            for (int i = 0; i < cells.Length; i++)
            {
                string cell = cellAt(i / width, i % width) ?? "";
                int needed = checked(used + MostBytesOfAChar * cell.Length);
                if (needed > bytes.Length)
                {
                    Array.Resize(ref bytes, Math.Max(needed, unchecked(2 * bytes.Length)));
                }
                int length = Marshalling.EncodeInto(cell, bytes, used, i / width);
                cells[i].Len = (UIntPtr)length;
                used += length;
            }
            IntPtr next = Pin(bytes);
            for (int i = 0; i < cells.Length; i++)
            {
                cells[i].Ptr = next;
                next += (int)cells[i].Len;
            }
            return cells;
        }

        public void Dispose()
        {
            pins.ForEach(pin => pin.Free());
            held.ForEach(handle => handle.DangerousRelease());
        }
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
                throw LoneSurrogate(name, cause);
            }
        }

        /// <summary>Gives the number of bytes, for which there must be room.</summary>
        public static int EncodeInto(string cell, byte[] bytes, int start, int row)
        {
            try
            {
                return Strict.GetBytes(cell, 0, cell.Length, bytes, start);
            }
            catch (EncoderFallbackException cause)
            {
                throw LoneSurrogate("row " + (row + 1), cause);
            }
        }

        private static ArgumentException LoneSurrogate(string name, EncoderFallbackException cause) =>
            new ArgumentException($"{name} has a lone surrogate at index {cause.Index}", cause);

        public static unsafe string Decode(IntPtr bytes, int length) =>
            length == 0 ? "" : Strict.GetString((byte*)bytes, length);

        public static string Decode(Str text) => Decode(text.Ptr, (int)text.Len);

        /// <summary>The index in a string of a place in its UTF-8.</summary>
        public static int IndexOfByte(string text, UIntPtr place) => Strict.GetCharCount(Strict.GetBytes(text), 0, (int)place);

        public static string Take(StringHandle text)
        {
            using (text)
            {
                Str view = Native.nsps_string_view(text);
                return Decode(view.Ptr, (int)view.Len);
            }
        }

        /// <summary>The text that a call gave, or null if it has no output.</summary>
        public static string TakeOrNull(Status status, StringHandle text, ErrorHandle error, CancellationToken token = default(CancellationToken))
        {
            Check(status == Status.NoOutput ? Status.Ok : status, error, token);
            return status == Status.NoOutput ? null : Take(text);
        }

        /// <summary>Runs a call with a flag that the token sets.</summary>
        public static T Cancellable<T>(CancellationToken token, Func<CancelHandle, T> call)
        {
            using (CancelHandle cancel = Native.nsps_cancel_new())
            using (token.Register(() => Native.nsps_cancel_request(cancel)))
            {
                return call(cancel);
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
