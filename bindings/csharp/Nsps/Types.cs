using System;
using System.Runtime.InteropServices;

namespace Nsps
{
    /// <summary>How a call ended. Later versions may add statuses.</summary>
    public enum Status
    {
        /// <summary>Success.</summary>
        Ok = 0,
        /// <summary>The search found no program that fits every example.</summary>
        NoProgram = 1,
        /// <summary>The program cannot handle the row.</summary>
        NoOutput = 2,
        /// <summary>The time budget ended first. More time could help.</summary>
        Timeout = 3,
        /// <summary>The call was cancelled.</summary>
        Cancelled = 4,
        /// <summary>An argument is malformed or out of range.</summary>
        InvalidArgument = 5,
        /// <summary>An input or a result is larger than a documented limit.</summary>
        LimitExceeded = 6,
        /// <summary>A weights file is damaged or is not a model.</summary>
        BadModel = 7,
        /// <summary>This build, machine or model cannot serve the request.</summary>
        Unsupported = 8,
        /// <summary>A file could not be read.</summary>
        IOError = 9,
        /// <summary>A fault in the library itself.</summary>
        InternalError = 10,
    }

    /// <summary>How a program is found.</summary>
    public enum Strategy
    {
        /// <summary>The network chooses among the programs that fit.</summary>
        Guided = 0,
        /// <summary>Samples from the network alone. Needs a model of the paper's grammar.</summary>
        Neural = 1,
        /// <summary>The simplest program that fits, with no network.</summary>
        Symbolic = 2,
    }

    /// <summary>A processor that a model can run on.</summary>
    public enum Device
    {
        /// <summary>Always available.</summary>
        Cpu = 0,
        /// <summary>The first NVIDIA GPU, in a library built with the cuda feature.</summary>
        Cuda = 1,
        /// <summary>The first Apple GPU, in a library built with the metal feature.</summary>
        Metal = 2,
    }

    /// <summary>Why a row is worth checking. Later versions may add reasons.</summary>
    public enum Reason
    {
        /// <summary>Likely programs give it different outputs.</summary>
        Disagreement = 0,
        /// <summary>The program gives it no output.</summary>
        NoOutput = 1,
        /// <summary>It, or its output, looks unlike every example.</summary>
        Unusual = 2,
    }

    /// <summary>What a filler's column needs. Treat one that a later version adds as needing an answer.</summary>
    public enum Standing
    {
        /// <summary>Nothing: it can be trusted, or every row is typed.</summary>
        Trusted = 0,
        /// <summary>An answer to its question.</summary>
        NeedsAnAnswer = 1,
        /// <summary>Further examples will probably not help. A host may stop asking.</summary>
        Beyond = 2,
        /// <summary>The time budget ended the last learning.</summary>
        OutOfTime = 3,
        /// <summary>The tables are so large that a bound left some rules out.</summary>
        PastABound = 4,
    }

    /// <summary>A failure that the library reported.</summary>
    public sealed class NspsException : Exception
    {
        internal NspsException(Status status, string message, int example) : base(message)
        {
            Status = status;
            Example = example < 0 ? (int?)null : example;
        }

        /// <summary>The class of the failure.</summary>
        public Status Status { get; }

        /// <summary>The index of the example that is in the way, if one is.</summary>
        public int? Example { get; }
    }

    /// <summary>Facts about the native library.</summary>
    public static class Library
    {
        /// <summary>Its version, such as "0.1.0".</summary>
        public static string Version => Marshal.PtrToStringAnsi(Native.nsps_version());

        /// <summary>Its version as major * 1000000 + minor * 1000 + patch.</summary>
        public static int VersionNumber => (int)Native.nsps_version_number();

        /// <summary>
        /// Says where the native library is, for a host that unpacks it, as a packed Excel-DNA add-in must. Call it before
        /// anything else.
        /// </summary>
        public static void Load(string path) => NativeLoader.Choose(path ?? throw new ArgumentNullException(nameof(path)));

        /// <summary>Whether a device is both built in and present.</summary>
        public static bool IsAvailable(Device device) => Native.nsps_device_available((int)device) != 0;
    }
}
