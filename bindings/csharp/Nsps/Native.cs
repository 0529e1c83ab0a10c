using System.Runtime.InteropServices;

namespace Nsps
{
    /// <summary>The calls of nsps.h, which are in Declarations.cs.</summary>
    internal static partial class Native
    {
        public const string Library = "nsps";
        private const CallingConvention Cdecl = CallingConvention.Cdecl;

        static Native() => NativeLoader.BeforeFirstCall();
    }
}
