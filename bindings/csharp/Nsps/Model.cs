using System;
using static Nsps.Marshalling;

namespace Nsps
{
    /// <summary>A trained network. Safe to share between threads.</summary>
    public sealed class Model : IDisposable
    {
        internal readonly ModelHandle Handle;

        private Model(byte[] path, Device device) =>
            Check(Native.nsps_model_load(path, (int)device, out Handle, out ErrorHandle error), error);

        /// <summary>The model that is built into the library.</summary>
        public static Model Embedded(Device device = Device.Cpu) => new Model(null, device);

        /// <summary>Reads a safetensors file.</summary>
        public static Model Load(string path, Device device = Device.Cpu)
        {
            if ((path ?? throw new ArgumentNullException(nameof(path))).IndexOf('\0') >= 0)
            {
                throw new ArgumentException("the path holds a NUL", nameof(path));
            }
            return new Model(Encode(path + "\0", nameof(path)), device);
        }

        /// <summary>Releases the model. Synthesizers that were given it go on working.</summary>
        public void Dispose() => Handle.Dispose();
    }

    /// <summary>The settings of a synthesizer. What is left null keeps the library's default.</summary>
    public sealed class Options
    {
        /// <summary>A model to use in place of the embedded one.</summary>
        public Model Model { get; set; }

        /// <summary>How a program is found.</summary>
        public Strategy Strategy { get; set; }

        /// <summary>How many programs the neural strategy draws; 0 for its single likeliest.</summary>
        public int? Samples { get; set; }

        /// <summary>The seed of the neural strategy's samples.</summary>
        public long Seed { get; set; }

        /// <summary>The time budget of one synthesis. When it ends, the best program so far is returned.</summary>
        public TimeSpan? Timeout { get; set; }

        internal void Apply(OptionsHandle options)
        {
            Check(Native.nsps_options_set_strategy(options, (int)Strategy, out ErrorHandle error), error);
            Check(Native.nsps_options_set_seed(options, unchecked((ulong)Seed), out error), error);
            if (Model != null)
            {
                Check(Native.nsps_options_set_model(options, Model.Handle, out error), error);
            }
            if (Samples is int samples)
            {
                Check(Native.nsps_options_set_samples(options, (uint)Size(samples, nameof(Samples)), out error), error);
            }
            if (Timeout is TimeSpan timeout)
            {
                bool endless = timeout == System.Threading.Timeout.InfiniteTimeSpan;
                double milliseconds = endless ? uint.MaxValue : Math.Max(0, timeout.TotalMilliseconds);
                uint budget = (uint)Math.Min(milliseconds, uint.MaxValue);
                Check(Native.nsps_options_set_timeout_ms(options, budget, out error), error);
            }
        }
    }
}
