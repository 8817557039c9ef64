!> Electrical parts with two terminals, under alternating current.
module parts
  implicit none
  private
  public :: part, resistor, capacitor, inductor, network, operator(+), operator(//)

  real(8), parameter :: pi = acos(-1d0)

  type, abstract :: part
  contains
    procedure(impedance_of), deferred :: impedance
    procedure :: current
  end type

  abstract interface
    !> In ohms, at a frequency in hertz.
    complex(8) function impedance_of(self, hertz)
      import :: part
      class(part), intent(in) :: self
      real(8), intent(in) :: hertz
    end function
  end interface

  type, extends(part) :: resistor
    real(8) :: ohms = 1
  contains
    procedure :: impedance => of_resistor
  end type

  type, extends(part) :: capacitor
    real(8) :: farads = 1
  contains
    procedure :: impedance => of_capacitor
  end type

  type, extends(part) :: inductor
    real(8) :: henries = 1
  contains
    procedure :: impedance => of_inductor
  end type

  !> Two parts of any kind, joined.
  type, extends(part) :: network
    class(part), allocatable :: first, second
    logical :: parallel = .false.
  contains
    procedure :: impedance => of_network
  end type

  interface operator(+)
    module procedure in_series
  end interface

  interface operator(//)
    module procedure in_parallel
  end interface

contains

  !> The amperes that a voltage drives through the part at each frequency.
  function current(self, volts, hertz)
    class(part), intent(in) :: self
    real(8), intent(in) :: volts, hertz(:)
    real(8) :: current(size(hertz))
    integer :: i
    current = [(volts/abs(self%impedance(hertz(i))), i=1, size(hertz))]
  end function

  complex(8) function of_resistor(self, hertz) result(z)
    class(resistor), intent(in) :: self
    real(8), intent(in) :: hertz
    z = self%ohms
  end function

  complex(8) function of_capacitor(self, hertz) result(z)
    class(capacitor), intent(in) :: self
    real(8), intent(in) :: hertz
    z = cmplx(0, -1/(2*pi*hertz*self%farads), 8)
  end function

  complex(8) function of_inductor(self, hertz) result(z)
    class(inductor), intent(in) :: self
    real(8), intent(in) :: hertz
    z = cmplx(0, 2*pi*hertz*self%henries, 8)
  end function

  recursive complex(8) function of_network(self, hertz) result(z)
    class(network), intent(in) :: self
    real(8), intent(in) :: hertz
    complex(8) :: a, b
    a = self%first%impedance(hertz)
    b = self%second%impedance(hertz)
    z = a + b
    if (self%parallel) z = a*b/z
  end function

  type(network) function in_series(a, b) result(joined)
    class(part), intent(in) :: a, b
    allocate (joined%first, source=a)
    allocate (joined%second, source=b)
  end function

  type(network) function in_parallel(a, b) result(joined)
    class(part), intent(in) :: a, b
    joined = in_series(a, b)
    joined%parallel = .true.
  end function
end module
