package service_test

import (
	"testing"

	"github.com/confia-rcm/confia/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }
